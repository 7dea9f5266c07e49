"""Prints a Rust program that compiles only against a crate that has all of one release's API.

It reads that release's rustdoc JSON. The program names every public path, calls every function with
its exact types, reads every field, matches every variant and asks for every trait. So the compiler
judges what is a break, and checking needs neither that release nor rustdoc's unstable format.
"""

import json
import sys
from collections.abc import Iterator
from typing import Any

Json = Any

FORMAT_VERSION = 57
# Programs cannot name these traits: they are unstable, or of a crate that is not re-exported.
UNNAMEABLE = {"EnumCount", "Freeze", "StructuralPartialEq", "UnsafeUnpin", "VariantArray"}


def tagged(value: Json) -> tuple[str, Json]:
    """Split one of rustdoc's enumerations into its variant and its content."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


class Probe:
    """Writes the uses of one crate's items."""

    def __init__(self, crate: Json) -> None:
        self.crate = crate
        self.exports = sorted(self._walk(crate["root"], "spherewarp"))
        self.paths = {key: path for path, key in reversed(self.exports)}
        # What `Self` and an elided lifetime stand for, in the signature that is being written.
        self.own, self.elided = "", ""

    def item(self, key: int) -> tuple[Json, str, Json]:
        """Give an item, its kind and its content."""
        item = self.crate["index"][str(key)]
        return item, *tagged(item["inner"])

    def _walk(self, module: int, prefix: str) -> Iterator[tuple[str, int]]:
        for key in self.item(module)[2]["items"]:
            item, kind, inner = self.item(key)
            if kind == "use" and inner["is_glob"]:
                raise ValueError(f"{prefix} has a glob, whose names cannot be listed")
            name, key = (inner["name"], inner["id"]) if kind == "use" else (item["name"], key)
            yield f"{prefix}::{name}", key
            if kind == "module":
                yield from self._walk(key, f"{prefix}::{name}")

    def path(self, named: Json) -> str:
        """Write a type's or a trait's public path, with its arguments."""
        crate, module, *rest = self.crate["paths"][str(named["id"])]["path"]
        outer = f"std::{module}" if crate in {"std", "core", "alloc"} else "spherewarp::nalgebra"
        path = self.paths.get(named["id"]) or f"{outer}::{[module, *rest][-1]}"
        if not named["args"]:
            return path
        form, inner = tagged(named["args"])
        if form == "parenthesized":
            return f"{path}({', '.join(map(self.type, inner['inputs']))}){self.result(inner)}"
        listed = [self._argument(*tagged(argument)) for argument in inner["args"]]
        for bound in inner["constraints"]:
            listed.append(f"{bound['name']} = {self.type(bound['binding']['equality']['type'])}")
        return f"{path}<{', '.join(listed)}>" if listed else path

    def _argument(self, form: str, inner: Json) -> str:
        if form == "type":
            return self.type(inner)
        return str(inner["expr"] if form == "const" else inner.replace("'_", self.elided or "'_"))

    def bounds(self, bounds: Json) -> str:
        """Write some bounds on a type."""
        return " + ".join(self._bound(*tagged(bound)) for bound in bounds)

    def _bound(self, form: str, inner: Json) -> str:
        if form == "use":
            return f"use<{', '.join(tagged(captured)[1] for captured in inner)}>"
        if form == "trait_bound":
            return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])
        return str(inner)

    def type(self, value: Json) -> str:
        """Write a type."""
        match tagged(value):
            case "primitive" | "generic", name:
                return self.own if name == "Self" else str(name)
            case "resolved_path", named:
                return self.path(named)
            case "tuple", members:
                return f"({''.join(f'{self.type(member)},' for member in members)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", inner:
                return f"(dyn {' + '.join(self.path(one['trait']) for one in inner['traits'])})"
            case "borrowed_ref", inner:
                lifetime, mutable = inner["lifetime"] or self.elided, "mut " * inner["is_mutable"]
                return f"&{lifetime} {mutable}{self.type(inner['type'])}"
        raise ValueError(f"an unknown form of type: {value}")

    def result(self, signature: Json) -> str:
        """Write what follows a function's arguments."""
        return f" -> {self.type(signature['output'])}" if signature["output"] else ""

    def generics(self, generics: Json) -> list[str]:
        """Write the parameters that are spelled out."""
        if generics["where_predicates"]:
            raise ValueError("a where clause cannot be written yet")
        listed = []
        for parameter in generics["params"]:
            form, inner = tagged(parameter["kind"])
            if form == "const":
                listed.append(f"const {parameter['name']}: {self.type(inner['type'])}")
            elif not inner.get("is_synthetic"):
                listed.append(f"{parameter['name']}: {self.bounds(inner.get('bounds', []))}")
        return listed

    def call(self, path: str, function: Json) -> str:
        """Write a function with the same signature, which calls this one."""
        inputs = function["sig"]["inputs"]
        names = [f"a{position}" for position in range(len(inputs))]
        types = [self.type(kind) for _, kind in inputs]
        # Outside a method, the result must be told that it borrows from `self`.
        if inputs and inputs[0][0] == "self" and types[0].startswith("& "):
            types[0], self.elided = types[0].replace("&", "&'s", 1), "'s"
        generics = ", ".join(filter(None, [self.elided, *self.generics(function["generics"])]))
        result, self.elided = self.result(function["sig"]), ""
        head = f"{'const ' * function['header']['is_const']}fn f<{generics}>"
        listed = ", ".join(f"{name}: {kind}" for name, kind in zip(names, types, strict=True))
        return f"{head}({listed}){result} {{ {path}({', '.join(names)}) }}"

    def members(self, keys: list[int]) -> Iterator[str]:
        """Use a type's methods, constants and traits."""
        for block in (self.item(key)[2] for key in keys):
            trait = block["trait"]
            if not trait:
                for item, kind, inner in map(self.item, block["items"]):
                    self.own = self.type(block["for"])
                    yield from self.uses(f"<{self.own}>::{item['name']}", item, kind, inner)
            elif not (block["blanket_impl"] or block["is_negative"] or trait["path"] in UNNAMEABLE):
                asks = f"fn is<T: {self.path(trait)}>() {{}}"
                generics = ", ".join(self.generics(block["generics"]))
                yield f"{asks} fn f<{generics}>() {{ is::<{self.type(block['for'])}>() }}"

    def _struct(self, path: str, item: Json, inner: Json) -> Iterator[str]:
        form, shape = tagged(inner["kind"])
        keys = shape["fields"] if form == "plain" else shape or []
        fields = {self.item(key)[0]["name"]: self.item(key)[2] for key in keys if key is not None}
        names = ", ".join(parameter["name"] for parameter in inner["generics"]["params"])
        head, own = f"fn f<{names}>", f"{path}<{names}>"
        for name, kind in fields.items():
            yield f"{head}(s: &{own}) -> *const {self.type(kind)} {{ &raw const s.{name} }}"
        hides = shape["has_stripped_fields"] if form == "plain" else None in keys
        if not hides and "non_exhaustive" not in item["attrs"]:
            yield f"{head}(s: {own}) {{ {path} {{ {', '.join(f'{n}: s.{n}' for n in fields)} }}; }}"

    def _enum(self, path: str, item: Json, inner: Json) -> Iterator[str]:
        arms = []
        for variant, _, content in map(self.item, inner["variants"]):
            name, (form, shape) = f"{path}::{variant['name']}", tagged(content["kind"])
            keys = shape["fields"] if form == "struct" else shape or []
            fields = [(field["name"], self.type(kind)) for field, _, kind in map(self.item, keys)]
            pattern = ", ".join(f"{field}: _{field}" for field, _ in fields)
            body = " ".join(f"let _: {kind} = _{field};" for field, kind in fields)
            arms.append(f"{name} {{ {pattern} }} => {{ {body} }}")
            if content["discriminant"]:
                yield f"assert!({name} as i64 == {content['discriminant']['value']})"
        arms += ["_ => {}"] * ("non_exhaustive" in item["attrs"])
        names = ", ".join(parameter["name"] for parameter in inner["generics"]["params"])
        yield f"fn f<{names}>(e: {path}<{names}>) {{ match e {{ {' '.join(arms)} }} }}"

    def _trait(self, path: str, inner: Json) -> Iterator[str]:
        self.own = "Own"
        every, required = "", ""
        for item, _, function in map(self.item, inner["items"]):
            signature = function["sig"]
            listed = ", ".join(f"{name}: {self.type(kind)}" for name, kind in signature["inputs"])
            method = f"fn {item['name']}({listed}){self.result(signature)} {{ loop {{}} }} "
            every, required = every + method, required + method * (not function["has_body"])
        for methods in (every, required):
            yield f"struct Own; impl {path} for Own {{ {methods}}}"
        if inner["is_dyn_compatible"]:
            yield f"fn f(_: &dyn {path}) {{}}"

    def uses(self, path: str, item: Json, kind: str, inner: Json) -> Iterator[str]:
        """Give the statements that use an item."""
        if kind == "function":
            yield self.call(path, inner)
        elif kind in {"constant", "assoc_const"}:
            yield f"const C: {self.type(inner['type'])} = {path};"
        elif kind == "type_alias":
            names = ", ".join(parameter["name"] for parameter in inner["generics"]["params"])
            yield f"fn f<{names}>(a: {path}<{names}>) -> {self.type(inner['type'])} {{ a }}"
        elif kind == "trait":
            yield from self._trait(path, inner)
        elif kind in {"struct", "enum"}:
            yield from (self._struct if kind == "struct" else self._enum)(path, item, inner)
            yield from self.members(inner["impls"])

    def lines(self) -> Iterator[str]:
        """Give the program."""
        version = self.crate["crate_version"]
        yield f"// Every use of the API of spherewarp {version}, from generator/rust_probe.py."
        yield "#![allow(warnings)]"
        for path, key in self.exports:
            yield f"const _: () = {{ use {path}; }};"
            if str(key) in self.crate["index"] and self.paths[key] == path:
                yield from (
                    f"const _: () = {{ {use} }};" for use in self.uses(path, *self.item(key))
                )


if __name__ == "__main__":
    documented = json.load(sys.stdin)
    if documented["format_version"] != FORMAT_VERSION:
        print(f"warning: this was written for rustdoc's format {FORMAT_VERSION}", file=sys.stderr)
    print(*Probe(documented).lines(), sep="\n")
