//! Spheres of any dimension.

mod arrays;
mod fit;
mod noise;
mod warp;
