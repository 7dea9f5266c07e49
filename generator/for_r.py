"""R's constants, and for each C function a checked `.Call` routine and the R that calls it.

`c_<name>()` takes the C function's inputs, less the counts that its arrays imply. It returns the
one output, or a named list of several. C's types do not say how long an array is, so the tables
below do, and a function with an array that they lack gets no routine.
"""

import re
import textwrap
from dataclasses import dataclass, field

from header import ROOT, Api, Declaration, Function

PACKAGE = "bindings/r"
NOTICE = "Generated from spherewarp.h by `make bindings`."

# A shape lists an array's dimensions as R has them, fastest first. "" is a single number. An array
# that its own count follows, or (buffer, capacity, size), needs no entry.
COLUMNS = (
    "lon lat to_lon to_lat u v speed direction bearing weights level time values folds sigma_east "
    "sigma_north correlation losses baseline at_lon at_lat at_time track position_error sigma "
    "groups held_out stations"
)
NUMBERS = (
    "squared_error angular_error statistic freedom residual_freedom p_value mean standard_error "
    "roughness"
)
SHAPE_BY_NAME = {
    **dict.fromkeys(COLUMNS.split(), "n"),
    **dict.fromkeys(NUMBERS.split(), ""),
    "x": "3 n",
    "y": "3 n",
    "covariance": "3 n",
    "means": "3 mean_count",
    "covariates": "n covariate_count",
}
FUNCTIONS_BY_SHAPE_OF_OUT = {
    "": "model_value model_choice warp_roughness vmf_concentration analysis_score analysis_value "
    "unit_ratio flow_value model_pole model_critical_value model_relative_pole "
    "hyperwarp_value hypersphere_vmf_concentration",
    "n": "distance vmf_log_density analysis_quantity analysis_standard_error flow_quantity "
    "model_cross_validate model_diagnostic analysis_predict analysis_predict_error "
    "analysis_predict_draw hypersphere_vmf_log_density",
    "2 n": "model_residuals model_loo_residuals",
    "3 n": "xyz_from_lonlat model_predict warp_apply model_covariance model_covariance_velocity "
    "ellipse_from_covariance uniform_sample vmf_sample warp_simulate analysis_covariance "
    "analysis_observation_covariance model_ellipses model_simulate analysis_predict_covariance",
    "4 n": "warp_jacobian",
    "5 n": "warp_distortion",
    "10 n": "model_slip",
    "dimension n": "hyperwarp_apply hypersphere_vmf_sample",
    "node_count time_count": "nowcast nowcast_draw nowcast_probability",
    "lon_count lat_count": "flow_quantity_on_grid warp_lyapunov_on_grid",
}
# These hold in place of the others in a function that takes the dimension of its unit vectors.
SHAPE_IN_ANY_DIMENSION = {
    "x": "dimension n",
    "y": "dimension n",
    "means": "dimension mean_count",
    "matrix": "dimension dimension",
}
SHAPE_BY_FUNCTION = {
    "warp_from_orthogonal": {"matrix": "9"},
    "warp_from_projective": {"matrix": "9"},
    "warp_from_mobius": {"matrix": "8"},
    "flow_from_grid": dict.fromkeys(["u", "v"], "lon_count lat_count at_least_one(time_count)"),
    "flow_from_curvilinear": dict.fromkeys(["lon", "lat"], "x_count y_count")
    | dict.fromkeys(["u", "v"], "x_count y_count at_least_one(time_count)"),
    "warp_advect_curvilinear": dict.fromkeys(["lon", "lat"], "x_count y_count")
    | dict.fromkeys(["fields", "out"], "x_count y_count field_count"),
    "flow_trajectories": dict.fromkeys(["to_lon", "to_lat"], "n time_count"),
    "warp_advect": dict.fromkeys(["fields", "out"], "lon_count lat_count field_count"),
    "flow_velocity_on_grid": dict.fromkeys(["u", "v"], "lon_count lat_count"),
    "flow_paths": dict.fromkeys(["to_lon", "to_lat"], "n time_count")
    | {"start": "n", "end": "n", "endings": "4 n"},
    "sample_grid": {"field": "lon_count lat_count at_least_one(time_count)", "out": "n"},
    "sample_curvilinear": dict.fromkeys(["lon", "lat"], "x_count y_count")
    | {"field": "x_count y_count at_least_one(time_count)", "out": "n"},
    "images_from_grid": {"frames": "lon_count lat_count at_least_one(time_count)"},
    "images_from_curvilinear": dict.fromkeys(["lon", "lat"], "x_count y_count")
    | {"frames": "x_count y_count at_least_one(time_count)"},
    "images_from_points": {"frames": "n at_least_one(time_count)"},
    "warp_carry": {"out": "n frame_count"},
    "flow_spectrum": dict.fromkeys(["rotational", "divergent"], "degree"),
    "model_strain": dict.fromkeys(["values", "standard_errors"], "10 n"),
    "analysis_strain": dict.fromkeys(["values", "standard_errors"], "10 n"),
    "boundaries_from_mask": {"land": "lon_count lat_count"},
    "boundaries_from_curvilinear_mask": dict.fromkeys(["lon", "lat", "land"], "x_count y_count"),
    "boundaries_locate": dict.fromkeys(["region", "distance"], "n"),
    "model_relative_rotation": {"vector": "3", "matrix": "9"},
}
# Functions whose only array of n rows may be NULL, so that the caller gives n.
ROWS_GIVEN = {"model_cross_validate", "observations_cross_validate"}
# Outputs that may be NULL. The caller asks for one with the flag `with_<name>`.
OPTIONAL = {"standard_errors"}

LEFT_OUT = dict.fromkeys(
    [f"spherewarp_analysis_{name}" for name in ("covariance", "quantity", "standard_error")],
    "spherewarp_analysis_predict and its kin do the same, and take covariates",
) | {"spherewarp_compare_losses": "spherewarp_compare_grouped_losses does the same"}

# For the elements of an array: R's type, and the accessor of its contents.
VECTORS = {
    "double": ("REALSXP", "REAL"),
    "int32_t": ("INTSXP", "INTEGER"),
    "uint32_t": ("INTSXP", "INTEGER"),
    "uint8_t": ("RAWSXP", "RAW"),
    "char": ("RAWSXP", "(char *)RAW"),
}
SCALARS = {"double": "as_number", "uint64_t": "as_seed"} | dict.fromkeys(
    ["int32_t", "uint32_t", "size_t"], "as_count"
)
# What src/handles.c and src/options.c call for R, as they own the pointers and the callback.
OWNED = re.compile(r"_(free|serialize|deserialize|options_new|set_progress|last_error)$")


class UnknownShapeError(Exception):
    """The tables do not give the length of an array."""


def _shape(function: Function, parameter: Declaration) -> list[str]:
    name, names = parameter.name, [item.name for item in function.parameters]
    following = [*names, ""][names.index(name) + 1]
    shapes = SHAPE_BY_NAME | (SHAPE_IN_ANY_DIMENSION if "dimension" in names else {})
    if following.endswith("count") and shapes.get(name, "n") == "n":
        shapes[name] = following
    if parameter.base == "int32_t" and not parameter.const and "n" not in names:
        shapes[name] = ""
    for shape, functions in FUNCTIONS_BY_SHAPE_OF_OUT.items():
        if function.short_name in functions.split():
            shapes["out"] = shape
    shapes |= SHAPE_BY_FUNCTION.get(function.short_name, {})
    if name not in shapes or not set(re.findall(r"\b[a-z]\w*\b(?!\()", shapes[name])) <= set(names):
        raise UnknownShapeError(name)
    return shapes[name].split()


def _product(factors: list[str]) -> str:
    """Multiply in doubles, which cannot wrap round."""
    return "(double)" + " * ".join(factors) if factors else "1"


def _kind(parameter: Declaration) -> str:
    return parameter.base.removeprefix("spherewarp_").upper()


@dataclass
class Routine:
    """The C that calls one function. In it `x` is a C value and `r_x` is the R value."""

    function: Function
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    counted: set[str] = field(default_factory=set)
    reading: list[str] = field(default_factory=list)
    allocating: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    arguments: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        parameters = self.function.parameters
        sizes = {item.name for item in parameters if item.type == "size_t "}
        if self.function.short_name in ROWS_GIVEN:
            sizes.remove("n")
        # The arrays of a curvilinear grid, or of a hypersphere, tell only products of these.
        sizes -= {"x_count", "y_count", "dimension"}
        for parameter in parameters:
            if parameter.name == "buffer":
                self.read_buffer(parameter)
            elif parameter.name in self.counted or parameter.name in self.arguments:
                continue
            elif parameter.stars == 2 or (parameter.stars and not self.is_input(parameter)):
                self.add_output(parameter)
            else:
                self.add_input(parameter, sizes)

    @staticmethod
    def is_input(pointer: Declaration) -> bool:
        """Tell whether the caller gives what a pointer points to."""
        return pointer.const or pointer.base.startswith("spherewarp_")

    def add_input(self, parameter: Declaration, sizes: set[str]) -> None:
        """Check and convert one argument."""
        name = parameter.name
        if not parameter.stars:
            value = f'{SCALARS[parameter.base]}(r_{name}, "{name}")'
        elif parameter.base == "char":
            value = "as_path(r_path)" if name == "path" else f'as_text(r_{name}, "{name}")'
        elif parameter.base in VECTORS:
            shape = _shape(self.function, parameter)
            if shape[-1] in sizes - self.counted - set(self.inputs):
                self.counted.add(shape[-1])
                rows = f'count_rows(r_{name}, {_product(shape[:-1])}, "{name}")'
                self.reading.append(f"size_t {shape[-1]} = {rows};")
            value = f'as_array(r_{name}, {VECTORS[parameter.base][0]}, {_product(shape)}, "{name}")'
        else:
            value = f"as_pointer(r_{name}, {_kind(parameter)})"
        self.inputs.append(name)
        position = 0 if parameter.type == "size_t " else len(self.reading)
        self.reading.insert(position, f"{parameter} = {value};")

    def protect(self, name: str, value: str) -> str:
        """Give the statement that makes an output."""
        self.outputs.append(name)
        return f"SEXP r_{name} = PROTECT({value});"

    def add_output(self, parameter: Declaration) -> None:
        """Make room for one result."""
        name = parameter.name
        if parameter.stars == 2:
            handle = self.protect(name, f"new_handle({_kind(parameter)})")
            self.allocating += [handle, f"{parameter.base} *{name} = NULL;"]
            self.arguments[name] = f"&{name}"
            self.after.append(f"adopt(r_{name}, {name});")
        elif parameter.base == "size_t":
            self.allocating.append(f"size_t {name} = 0;")
            self.arguments[name] = f"&{name}"
            self.after.append(self.protect(name, f"Rf_ScalarReal((double){name})"))
        else:
            kind, contents = VECTORS[parameter.base]
            shape = _shape(self.function, parameter) or ["1"]
            array = f"new_array({kind}, {len(shape)}, (size_t[]){{{', '.join(shape)}}})"
            self.arguments[name] = f"{contents}(r_{name})"
            if name in OPTIONAL:
                self.inputs.append(f"with_{name}")
                array = f"Rf_asLogical(r_with_{name}) == TRUE ? {array} : R_NilValue"
                self.arguments[name] = f"Rf_isNull(r_{name}) ? NULL : {contents}(r_{name})"
            self.allocating.append(self.protect(name, array))

    def read_buffer(self, parameter: Declaration) -> None:
        """Ask for the size first."""
        kind, contents = VECTORS[parameter.base]
        self.arguments |= {"buffer": "NULL", "capacity": "size", "size": "&size"}
        buffer = self.protect("buffer", f"new_array({kind}, 1, &size)")
        self.allocating += ["size_t size = 0;", self.call(), buffer]
        self.arguments["buffer"] = f"{contents}(r_buffer)"

    @property
    def is_watched(self) -> bool:
        """Whether the call takes options, and so may report progress and be interrupted."""
        return any(item.name == "options" and item.const for item in self.function.parameters)

    def call(self) -> str:
        """Give the statement that calls the library."""
        names = (item.name for item in self.function.parameters)
        call = f"{self.function.name}({', '.join(self.arguments.get(x, x) for x in names)})"
        if not self.function.has_status:
            return f"return Rf_mkString({call});"
        return f"finish({call}, r_options);" if self.is_watched else f"check({call});"

    def ending(self) -> list[str]:
        """Give the statements that return the outputs."""
        count = len(self.outputs)
        if count == 0:
            return ["return R_NilValue;"] if self.function.has_status else []
        if count == 1:
            return ["UNPROTECT(1);", f"return r_{self.outputs[0]};"]
        names = "".join(f'"{name}", ' for name in self.outputs)
        return [
            f'SEXP results = Rf_mkNamed(VECSXP, (const char *[]){{{names}""}});',
            *(f"SET_VECTOR_ELT(results, {i}, r_{name});" for i, name in enumerate(self.outputs)),
            f"UNPROTECT({count});",
            "return results;",
        ]

    def in_c(self) -> str:
        """Give the routine's definition."""
        listed = ", ".join(f"SEXP r_{name}" for name in self.inputs) or "void"
        body = [*self.reading, *self.allocating, self.call(), *self.after, *self.ending()]
        head = f"static SEXP call_{self.function.short_name}({listed}) {{"
        return "\n    ".join([head, *body]) + "\n}\n"

    def in_r(self) -> str:
        """Give the R function that calls it."""
        name = self.function.short_name
        defaults = {"options": "options = options_handle()"} if self.is_watched else {}
        listed = ", ".join(defaults.get(item, item) for item in self.inputs)
        return f"c_{name} <- function({listed}) .Call({', '.join([f'C_{name}', *self.inputs])})"


def _routines(api: Api) -> list[Routine]:
    routines = []
    for function in api.functions:
        if OWNED.search(function.name):
            continue
        try:
            routines.append(Routine(function))
        except UnknownShapeError as error:
            print(f"r: generator/for_r.py lacks the shape of `{error}` in {function.name}")
    return routines


def _handle_methods(api: Api, handle: str) -> tuple[list[str], str]:
    """Give a kind of handle's functions the same types as those of every other kind."""
    prefix = f"spherewarp_{handle}"
    lines = [f"static void free_{handle}(void *pointer) {{ {prefix}_free(pointer); }}"]
    saving = "NULL, NULL"
    if any(function.name == f"{prefix}_serialize" for function in api.functions):
        saving = f"serialize_{handle}, deserialize_{handle}"
        lines += [
            f"static void serialize_{handle}(const void *object, uint8_t *buffer, size_t *size) {{",
            f"    check({prefix}_serialize(object, buffer, *size, size));",
            "}",
            f"static void *deserialize_{handle}(const uint8_t *bytes, size_t size) {{",
            f"    {prefix} *out = NULL;",
            f"    check({prefix}_deserialize(bytes, size, &out));",
            "    return out;",
            "}",
        ]
    return (
        lines,
        f'const handle_kind {handle.upper()}[] = {{{{"{prefix}", free_{handle}, {saving}}}}};',
    )


def _raw_c(api: Api, routines: list[Routine]) -> list[str]:
    lines = [f"/* {NOTICE} */", "/* clang-format off */", '#include "bridge.h"', ""]
    for handle in api.handles:
        methods, kind = _handle_methods(api, handle)
        lines += [*methods, kind, ""]
    kinds = "".join(f"{handle.upper()}, " for handle in api.handles)
    lines.append(f"const handle_kind *const HANDLE_KINDS[] = {{{kinds}NULL}};\n")
    lines += [routine.in_c() for routine in routines]
    lines.append("const R_CallMethodDef ROUTINES[] = {")
    for routine in routines:
        name = routine.function.short_name
        lines.append(f'    {{"{name}", AS_ROUTINE(call_{name}), {len(routine.inputs)}}},')
    return [*lines, '    {"options", AS_ROUTINE(new_options), 1},', "    {NULL, NULL, 0}};"]


def _constants(api: Api) -> list[str]:
    families = []
    for family, constants in api.families.items():
        spelled = {"r": "R", "q": "Q"} if family == "penalty" else {}
        names = (spelled.get(item.short_name, item.short_name) for item in constants)
        pairs = ", ".join(f"{x}={item.value}L" for x, item in zip(names, constants, strict=True))
        body = textwrap.fill(pairs, 84, initial_indent="    ", subsequent_indent="    ")
        families.append(f"  {family} = c(\n{body.replace('=', ' = ')}\n  )")
    listed = ",\n".join(families)
    return [
        f"# {NOTICE}",
        "",
        f"codes <- list(\n{listed}\n)",
        "",
        "constants <- lapply(codes, names)",
    ]


def files(api: Api) -> dict[str, str]:
    """Give the text of each generated file."""
    routines = _routines(api)
    calls = [f"# {NOTICE}", "# nolint start", *(item.in_r() for item in routines), "# nolint end"]
    texts = {"src/raw.c": _raw_c(api, routines), "R/raw.R": calls, "R/constants.R": _constants(api)}
    return {f"{PACKAGE}/{path}": "\n".join(lines) + "\n" for path, lines in texts.items()}


def reached(api: Api) -> set[str]:
    """Give the functions that hand-written R calls, and the constants of the families it names."""
    paths = sorted((ROOT / PACKAGE / "R").glob("*.R"))
    texts = (path.read_text(encoding="utf-8") for path in paths)
    code = re.sub(r"(?m)^\s*#.*", "", "\n".join(text for text in texts if NOTICE not in text))
    called = set(re.findall(r"\bc_(\w+)", code))
    named = re.findall(r'(?:constants|codes)\$(\w+)|"(\w+)"[,)]', code)
    families = {listed or quoted for listed, quoted in named}
    functions = (x for x in api.functions if x.short_name in called or OWNED.search(x.name))
    constants = (item for item in api.constants if item.family in families)
    return {item.name for item in functions} | {item.name for item in constants}
