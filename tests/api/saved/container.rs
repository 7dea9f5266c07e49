//! A saved file as a list of records, which a test can read and change.

use super::exercise::seal;

const SIGNATURE: &[u8; 8] = b"\x89SPHWRP\n";

#[derive(Clone, Debug)]
pub struct Container {
    pub version: u32,
    /// 1 for a warp, 2 for a model, and so on.
    pub content: u32,
    /// Each is a tag and its numbers.
    pub records: Vec<(u32, Vec<f64>)>,
}

impl Container {
    pub fn warp(records: Vec<(u32, Vec<f64>)>) -> Self {
        Self { version: 1, content: 1, records }
    }

    pub fn parse(bytes: &[u8]) -> Self {
        let file = Self::split(bytes).unwrap();
        assert!(file.bytes() == bytes, "the signature, the length or the checksum is wrong");
        file
    }

    /// Finds the records, if their counts fit the bytes.
    pub fn split(bytes: &[u8]) -> Option<Self> {
        let bytes = &bytes[..bytes.len().checked_sub(4)?];
        let word = |offset: usize| Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?));
        let (mut records, mut offset) = (Vec::new(), 24);
        while offset < bytes.len() {
            let size = 8 * word(offset + 4)? as usize;
            let numbers = bytes[offset + 8..].get(..size)?.as_chunks().0;
            records.push((word(offset)?, numbers.iter().map(|&n| f64::from_le_bytes(n)).collect()));
            offset += 8 + size;
        }
        Some(Self { version: word(8)?, content: word(12)?, records })
    }

    /// The file, with a right length and checksum whatever its records hold.
    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes =
            [&SIGNATURE[..], &self.version.to_le_bytes(), &self.content.to_le_bytes(), &[0; 8]]
                .concat();
        for (tag, numbers) in &self.records {
            bytes.extend([*tag, numbers.len() as u32].map(u32::to_le_bytes).as_flattened());
            bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
        }
        bytes.extend([0; 4]);
        seal(&mut bytes);
        bytes
    }

    /// Where the first record with a tag stands.
    pub fn position(&self, tag: u32) -> usize {
        self.records.iter().position(|record| record.0 == tag).unwrap()
    }

    pub fn numbers(&self, tag: u32) -> &[f64] {
        &self.records[self.position(tag)].1
    }
}
