"""Reads bindings/fortran/calls.txt, and writes the Fortran procedure for each form of each call."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from header import ROOT, Api, Declaration, Function

CALLS = ROOT / "bindings/fortran/calls.txt"
PLACES = ".."
# The letters by which an exchange knows the other axes that arrays share.
LETTERS = "ijkl"
# The parameters that are 0 or 1 in C, and logical here.
SWITCHES = {"enabled", "reflection", "resistant"}

_ARGUMENT = r"(?:(\w+)=)?(\w+)(?:\((.+)\))?('?)(\??)(\+?)"
# The Fortran type of each C number, and the word for it in the names of the exchange's procedures.
_NUMBERS = {
    "double": ("real(wp)", "reals"),
    "uint8_t": ("integer(c_int8_t)", "bytes"),
    **dict.fromkeys(["int32_t", "uint32_t", "uint64_t", "size_t"], ("integer", "integers")),
}


@dataclass(frozen=True)
class Argument:
    """A dummy argument, and the C parameter that it stands for."""

    name: str
    parameter: Declaration
    axes: tuple[str, ...] = ()
    transposed: bool = False
    optional: bool = False
    filled: bool = False


@dataclass
class Procedure:
    """One form of a call. It is built by adding its arguments in turn."""

    function: Function
    dummies: list[str] = field(default_factory=list)
    declarations: list[tuple[str, str]] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    # These wait until the places are counted and any array for the same slot is staged.
    spreads: list[str] = field(default_factory=list)
    # With a buffer, this comes between the call that asks for its size and the one that fills it.
    between: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    actuals: dict[str, str] = field(default_factory=dict)
    slots: dict[str, int] = field(default_factory=dict)
    letters: dict[str, str] = field(default_factory=dict)

    @property
    def is_real(self) -> bool:
        """Whether it is needed for each kind of real."""
        return any("(wp)" in attributes for attributes, _ in self.declarations)

    @property
    def is_ranked(self) -> bool:
        """Whether it is needed for each rank of the places."""
        return any(PLACES in entity for _, entity in self.declarations)

    def add(self, argument: Argument) -> None:
        """Declare an argument, and pass it to C or take it back."""
        self.dummies.append(argument.name)
        name, parameter = argument.name, argument.parameter
        if argument.filled:
            holds = f"size({name}) > 0" if argument.axes else f"c_associated({name}%handle)"
            self.before.append(f"if (.not. {holds}) call refuse(c, '`{name}` is empty')")
        if parameter.base == "char" and not parameter.const:
            self._add_text(argument)
        elif parameter.base == "char":
            self._declare(argument, "character(len=*)", "in")
            self.before.append(f"call check_text(c, '{name}', {name})")
            self.actuals[parameter.name] = f"trim({name})//c_null_char"
        elif parameter.base not in _NUMBERS:
            self._add_handle(argument)
        elif not parameter.stars:
            self._add_number(argument)
        elif ":" in argument.axes:
            self._add_buffer(argument)
        elif parameter.const:
            self._add_input(argument)
        else:
            self._add_result(argument)

    def _declare(self, argument: Argument, kind: str, intent: str) -> None:
        axes = ", ".join(axis if axis == PLACES else ":" for axis in argument.axes)
        attributes = f"{kind}, intent({intent}){', optional' * argument.optional}"
        self.declarations.append((attributes, argument.name + (f"({axes})" if axes else "")))

    def _slot(self, argument: Argument) -> int:
        slot = self.slots.setdefault(argument.parameter.name, len(self.slots) + 1)
        self.actuals[argument.parameter.name] = f"c%at({slot})"
        return slot

    def _staging(self, argument: Argument) -> str:
        """Give the arguments that stage an array and check its shape."""
        spelled = ""
        for axis in argument.axes:
            if axis.isidentifier() and axis not in self.letters:
                self.letters[axis] = LETTERS[len(self.letters)]
            spelled += f"{int(axis):X}" if axis.isdigit() else self.letters.get(axis, "*")
        if len(spelled) != len(argument.axes):
            raise ValueError(f"{self.function.name}: a fixed length is at most 15")
        return f"c, {self._slot(argument)}, '{argument.name}', {argument.name}, '{spelled}'"

    def _transposing(self, argument: Argument) -> list[str]:
        if not argument.transposed:
            return []
        order = argument.axes[0] if argument.axes[0].isdigit() else f"size({argument.name}, 1)"
        return [f"call transpose_each(c, {self._slot(argument)}, {order})"]

    def _add_handle(self, argument: Argument) -> None:
        name, parameter = argument.name, argument.parameter
        self._declare(argument, f"type({parameter.base})", "in" if parameter.const else "inout")
        self.actuals[parameter.name] = f"or_null({name})" if argument.optional else f"{name}%handle"
        if parameter.type == "spherewarp_options *":
            self.before.append(f"call ensure_handle(c, {name})")

    def _add_number(self, argument: Argument) -> None:
        name, base = argument.name, argument.parameter.base
        kind, actual = _NUMBERS[base][0], f"i32({name})"
        if base == "double":
            actual = f"f64({name})"
        elif base == "uint64_t":
            actual = f"i64({name})"
        elif name in SWITCHES:
            kind, actual = "logical", f"i32(merge(1, 0, {name}))"
        elif name == "index" and self.function.short_name.startswith("warp_stage"):
            self.before.append(f"call check_stage(c, warp, {name})")
            actual = f"int({name} - 1, c_size_t)"
        elif base != "int32_t":
            self.before.append(f"call check_count(c, '{name}', {name})")
            actual = actual if base == "uint32_t" else f"int({name}, c_size_t)"
        self._declare(argument, kind, "in")
        self.actuals[argument.parameter.name] = actual

    def _add_input(self, argument: Argument) -> None:
        name, base = argument.name, argument.parameter.base
        kind, word = _NUMBERS[base]
        self._declare(argument, kind, "in")
        call = f"if (present({name})) call" if argument.optional else "call"
        if not argument.axes:
            slot = self._slot(argument)
            self.spreads.append(f"{call} put_for_all(c, {slot}, '{name}', f64({name}))")
            return
        if base == "uint32_t":
            self.before.append(f"{call} check_count(c, '{name}', minval([0, {name}]))")
        put = "put" if base == "double" else f"put_{word}"
        self.before += [f"{call} {put}({self._staging(argument)})", *self._transposing(argument)]

    def _add_result(self, argument: Argument) -> None:
        name, base = argument.name, argument.parameter.base
        self._declare(argument, _NUMBERS[base][0], "inout")
        if base == "double":
            call = f"if (present({name})) call" if argument.optional else "call"
            self.before.append(f"{call} expect({self._staging(argument)})")
            self.after += self._transposing(argument)
            self.after.append(f"{call} take(c, {self._slot(argument)}, {name})")
            return
        if argument.axes:
            raise ValueError(f"{self.function.name}: a result of integers is a scalar or a buffer")
        self.declarations.append((f"integer(c_{base}), target", f"given_{name}"))
        self.actuals[argument.parameter.name] = f"c_loc(given_{name})"
        self.after.append(f"if (ok(c)) {name} = int(given_{name})")

    def _add_buffer(self, argument: Argument) -> None:
        kind, word = _NUMBERS[argument.parameter.base]
        self._declare(argument, f"{kind}, allocatable", "inout")
        slot = self._slot(argument)
        self.actuals |= {"capacity": "c%length", "size": "c_loc(c%length)"}
        self.between.append(f"call stage_{word}(c, {slot}, c%length)")
        take = f"take_{word}" if len(argument.axes) == 1 else "take_square"
        self.after.append(f"call {take}(c, {slot}, {argument.name})")

    def _add_text(self, argument: Argument) -> None:
        self._declare(argument, "character(len=:), allocatable", "inout")
        slot = self._slot(argument)
        self.actuals |= {"capacity": "c%length", "size": "c_loc(c%length)"}
        self.between.append(f"call stage_bytes(c, {slot}, c%length)")
        self.after.append(f"call take_text(c, {slot}, {argument.name})")

    def _actual(self, parameter: Declaration) -> str:
        """Give what C gets: an argument, the length of an axis, or else nothing."""
        if parameter.name in self.actuals:
            return self.actuals[parameter.name]
        if parameter.name in self.letters:
            extent = f"extent(c, '{self.letters[parameter.name]}')"
            return extent if parameter.base == "size_t" else f"int({extent}, c_int32_t)"
        if parameter.stars:
            return "c_null_ptr"
        if parameter.base == "size_t":
            counts_rows = self.is_ranked and parameter.name != "time_count"
            return "c%rows" if counts_rows else "0_c_size_t"
        if parameter.base == "double":
            return "quiet_nan()"
        raise ValueError(f"{self.function.name}: nothing is given for {parameter.name}")

    def _declared(self) -> Iterator[str]:
        declarations = [
            *self.declarations,
            ("integer, intent(out), optional", "status"),
            ("character(len=*), intent(inout), optional", "message"),
            ("type(exchange), target" if self.between else "type(exchange)", "c"),
        ]
        declarations.sort(key=lambda declaration: "intent" not in declaration[0])
        for attributes, group in itertools.groupby(declarations, lambda item: item[0]):
            yield f"{attributes} :: {', '.join(entity for _, entity in group)}"

    def lines(self, name: str) -> list[str]:
        """Give its source."""
        actuals = ", ".join(map(self._actual, self.function.parameters))
        call = f"if (ok(c)) c%code = c_{self.function.short_name}({actuals})"
        calls = [call, *self.between, call] if self.between else [call]
        body = [*self.before, *self.spreads, *calls, *self.after, "call finish(c, status, message)"]
        return [
            f"recursive subroutine {name}({', '.join(self.dummies)}, status, message)",
            *(f"  {line}" for line in [*self._declared(), "", *body]),
            "end subroutine",
            "",
        ]


def _argument(function: Function, text: str) -> Argument:
    match = re.fullmatch(_ARGUMENT, text)
    parameters = {parameter.name: parameter for parameter in function.parameters}
    if not match or match[2] not in parameters:
        raise ValueError(f"{function.name}: {text} in {CALLS.name} is not one of its parameters")
    axes = tuple(match[3].split(",")) if match[3] else ()
    unknown = [axis for axis in axes if axis.isidentifier() and axis not in parameters]
    if unknown:
        raise ValueError(f"{function.name}: {unknown[0]} in {CALLS.name} is not one of its counts")
    marks = map(bool, match.group(4, 5, 6))
    return Argument(match[1] or match[2], parameters[match[2]], axes, *marks)


def _forms(function: Function, words: list[str]) -> Iterator[Procedure]:
    """Make a procedure for each way to leave out the arguments in brackets."""
    if any(item.type == "const spherewarp_options *" for item in function.parameters):
        words = [*words, "options?"]
    choices = [[word[1:-1], ""] if word.startswith("[") else [word] for word in words]
    for chosen in itertools.product(*choices):
        procedure = Procedure(function)
        for text in filter(None, chosen):
            procedure.add(_argument(function, text))
        yield procedure


def procedures(api: Api) -> dict[str, list[Procedure]]:
    """Give the forms of each call that is listed, by its C name."""
    functions = {function.short_name: function for function in api.functions}
    found: dict[str, list[Procedure]] = {}
    for name, words in re.findall(r"^(\w+):(.*)", CALLS.read_text(encoding="utf-8"), re.MULTILINE):
        function = functions[name]
        found.setdefault(function.name, []).extend(_forms(function, words.split()))
    return found
