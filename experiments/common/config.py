"""Read settings as people type and save them, and check them against config.schema.yaml."""

import codecs
import contextlib
import difflib
import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator

ROOT = Path(__file__).resolve().parents[2]
SCHEMA = yaml.safe_load((ROOT / "config.schema.yaml").read_text(encoding="utf-8"))
DEFAULTS = ROOT / "experiments/defaults.yaml"
KEYS: dict[str, Any] = SCHEMA["properties"]
OF_COMPARE = tuple(key for key in KEYS if key.startswith("compare_"))
NOT_EXPERIMENTAL = ("output_dir", "problem", *OF_COMPARE)
READ_BY_COMPARE = (*NOT_EXPERIMENTAL, "timing_repeats", "seed")
BEYOND_THE_PAPER = ("study_", "full", "minimax_")  # how the keys start that the ledger does not read
WHAT_IF = "What-if run, not a verdict on the paper. Changed settings:"
MAX_WORK = 5_000_000  # iterations that one grid may need in the worst case


class ConfigError(Exception):
    """A message for the person who wrote the setting."""


def load(files: Iterable[Path], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """The defaults, updated by each file in turn and then by the command line."""
    settings = defaults()
    for path in files:
        for key, (value, line) in _read(path).items():
            settings[key] = _checked(key, value, f"{path}, line {line}")
    for key, value in overrides.items():
        settings[key] = _checked(key, value, "--config")
    if settings["fit_range"][0] > settings["fit_range"][1]:
        raise ConfigError(f"fit_range is {settings['fit_range']}; the smaller value must come first")
    for key, runs in (
        ("rho_grid", len(settings["rho_grid"])),
        ("starting_points", settings["starting_points"] / 10),
    ):
        if runs * settings["max_iter"] > MAX_WORK:
            raise ConfigError(f"{key} is too large to finish with max_iter = {settings['max_iter']}; reduce one")
    folder = Path(settings["output_dir"]).expanduser()
    if any(path.is_file() for path in (folder, *folder.parents)):
        raise ConfigError(f"output_dir is {str(folder)!r}; it must be a directory, but a file is in the way")
    return {**settings, "output_dir": str(folder)}


def from_words(words: Iterable[str]) -> dict[str, Any]:
    """Arguments of the form key=value. A value stays the text that was typed, unless it is a list or is quoted.

    Only the schema knows a setting's type: a guess would take the folder 2026_12_25 for a number.
    """
    given = {}
    for word in words:
        key, _, text = word.partition("=")
        is_list = KEYS.get(key, {}).get("type") == "array"
        is_quoted = text.startswith(("'", '"'))
        given[key] = text
        if is_list or is_quoted:
            with contextlib.suppress(yaml.YAMLError):  # the schema then refuses the text, and says what it wants
                given[key] = yaml.load(text, yaml.BaseLoader)
    return given


def defaults() -> dict[str, Any]:
    """They stand apart from config.yaml, so that an edit there can be told from our replication."""
    return {key: _coerce(value, KEYS[key]) for key, (value, _) in _read(DEFAULTS).items()}


def changed(settings: Mapping[str, Any], everywhere: bool = False) -> list[str]:
    """The settings that make a run something other than our replication of the paper, or that move any result."""
    return [
        f"{key} = {_show(settings[key])} (default {_show(value)})"
        for key, value in defaults().items()
        if settings[key] != value
        and key not in NOT_EXPERIMENTAL
        and (everywhere or not key.startswith(BEYOND_THE_PAPER))
    ]


def ignored_by_compare(settings: Mapping[str, Any], given: Iterable[str]) -> list[str]:
    """A warning for each setting that is on the command line or changed, and that `compare` does not read."""
    return [
        f"compare ignores the setting {key}. {_instead(key)}"
        for key, default in defaults().items()
        if key not in READ_BY_COMPARE and (key in given or settings[key] != default)
    ]


def _instead(key: str) -> str:
    for pattern, advice in (
        (r"tols?$", "Its tolerance is compare_tol."),
        (r"max_|iterations$", "Its limit on a run is compare_max_iter."),
        (r"_problems$", "Name its problems in the file, in cases."),
        (r"_x0$|starting_points|_seeds$", "Give its starts in the file, as x0, starts or random_starts."),
        (r"_lipschitz$", "Give its L in the file, as lipschitz."),
        (r"_steps?$|^adaptive_|^rho_", "Give the parameters of its methods in the file, in methods."),
    ):
        if re.search(pattern, key):
            return advice
    return f"It reads only {', '.join(READ_BY_COMPARE)}."


def race_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Those that `compare` reads, by their names in `fbfvi.race`. One that is null is left to that package."""
    keys = (*OF_COMPARE, "timing_repeats", "seed")
    return {key.removeprefix("compare_"): settings[key] for key in keys if settings[key] is not None}


def comparison_folder(settings: Mapping[str, Any]) -> Path:
    """Where `compare` writes. Snakemake would read braces as wildcards."""
    stem = Path(settings["problem"] or "problem").stem
    return Path(settings["output_dir"], "results/compare", stem.replace("{", "(").replace("}", ")"))


def _show(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_show, value))}]"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _decode(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise ConfigError(f"cannot read {path}: {error.strerror}") from None
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    # A legacy code page does no harm in a comment. In a value it is refused later, by the mark it leaves.
    text = data.decode(encoding, errors="replace").replace("\xa0", " ").rstrip("\x1a")
    return "\n".join(line.expandtabs(2) for line in text.splitlines())


def _read(path: Path) -> dict[str, tuple[Any, int]]:
    """Each key's value as text, with its line. YAML's own guesses at types are not used."""
    text = _decode(path)
    try:
        root = yaml.compose(text, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        marks = [getattr(error, name, None) for name in ("context_mark", "problem_mark")]
        line = next((f", line {mark.line + 1}" for mark in marks if mark), "")
        raise ConfigError(f"{path}{line}: not valid YAML ({getattr(error, 'problem', error)})") from None
    if root is None or root.value == "":
        return {}
    if not isinstance(root, yaml.MappingNode):
        raise ConfigError(f"{path}: expected lines of the form 'key: value', with a space after the colon")
    entries: dict[str, tuple[Any, int]] = {}
    for key_node, node in root.value:
        key = str(key_node.value)
        line = key_node.start_mark.line + 1
        if key in entries:
            raise ConfigError(f"{path}: the key {key} is repeated, on lines {entries[key][1]} and {line}; keep one")
        source = re.sub(r"\s#.*", "", text[node.start_mark.index : node.end_mark.index])
        if isinstance(node, yaml.ScalarNode):
            entries[key] = node.value, line
        elif isinstance(node, yaml.SequenceNode) and all(isinstance(i, yaml.ScalarNode) for i in node.value):
            if re.search(r"\d,\d", source) and re.search(r",\s|;", source) and "." not in source:
                raise ConfigError(
                    f"{path}, line {line}: {key} is {source.strip()}, which seems to have a decimal comma; "
                    "write decimals with a point, and a space after each comma between numbers"
                )
            entries[key] = [item.value for item in node.value], line
        else:
            entries[key] = {"nested": source}, line
    return entries


def _checked(key: str, given: Any, origin: str) -> Any:
    if key not in KEYS:
        nearest = difflib.get_close_matches(str(key).lower(), KEYS, n=1, cutoff=0)[0]
        word = {"l": "lipschitz"}.get(str(key).lower(), str(key).lower())
        related = [name for name in KEYS if word in name.split("_")]
        raise ConfigError(f"{origin}: unknown key {key!r}; did you mean {' or '.join(related or [nearest])}?")
    rule = KEYS[key]
    value = _coerce(given, rule)
    error = next(Draft202012Validator({**rule, "$defs": SCHEMA["$defs"]}).iter_errors(value), None)
    if error is None and "\ufffd" not in str(value):
        return value
    shown = "nested" if isinstance(given, dict) else f"{_show(given):.120}" or "empty"
    if error is None:
        cause = " The file is in a legacy encoding: save it as UTF-8."
    elif error.validator == "maxItems":
        cause = f" It has {len(value)} entries, which is too many."
    elif isinstance(error.instance, str) and re.search(r"\d,\d", error.instance):
        cause = " Write a decimal comma as a point, no separator between thousands, and a list in [brackets]."
    else:
        cause = f" The entry {_show(error.instance)} is not." if error.path else ""
    raise ConfigError(f"{origin}: {key} is {shown}, but must be {_allowed(rule)}.{cause}")


def _resolved(rule: Mapping[str, Any]) -> tuple[Mapping[str, Any], list[str]]:
    rule = SCHEMA["$defs"][rule["$ref"].split("/")[-1]] if "$ref" in rule else rule
    return rule, rule["type"] if isinstance(rule["type"], list) else [rule["type"]]


def _coerce(value: Any, rule: Mapping[str, Any]) -> Any:
    """The value in the schema's type if it spells one; otherwise unchanged, for the schema to refuse."""
    rule, types = _resolved(rule)
    word = str(value).strip().lower()
    if "null" in types and word in ("", "~", "null", "none"):
        return None
    if "array" in types:
        items = value if isinstance(value, list | tuple) else [value]
        return [_coerce(item, rule["items"]) for item in items]
    if value is None or isinstance(value, list | dict):
        return value
    if "boolean" in types:
        return {"true": True, "yes": True, "on": True, "1": True}.get(word) or (
            False if word in ("false", "no", "off", "0") else value
        )
    if "string" in types:
        return str(value)
    try:
        number = float(word.replace("−", "-"))
    except ValueError:
        return value
    if not math.isfinite(number):
        return word
    if "integer" in types and re.fullmatch(r"[1-9]\d{0,2}\.000", word):
        return word  # one, or one thousand?
    return int(number) if "integer" in types and number.is_integer() else number


def _allowed(rule: Mapping[str, Any]) -> str:
    rule, types = _resolved(rule)
    if "description" in rule:
        return str(rule["description"])
    if "array" in types:
        least, most = rule["minItems"], rule["maxItems"]
        count = least if least == most else f"{least} to {most}"
        return f"a list of {count}{' different' * ('uniqueItems' in rule)} entries, each {_allowed(rule['items'])}"
    if "boolean" in types:
        return "true or false"
    if "exclusiveMinimum" in rule:
        return f"a number strictly between {rule['exclusiveMinimum']} and {rule['exclusiveMaximum']}"
    kind = "a whole number" if "integer" in types else "a number"
    return f"{kind} from {_show(rule['minimum'])} to {_show(rule['maximum'])}{', or null' * ('null' in types)}"
