import re

import pytest

from experiments.common import config
from experiments.common.config import ROOT, ConfigError


def load(tmp_path, data):
    path = tmp_path / "mine.yaml"
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return config.load([path], {})


def test_every_setting_has_a_default_that_the_schema_allows():
    assert list(config.defaults()) == list(config.KEYS)
    assert config.load([config.DEFAULTS], {}) == config.defaults()


def test_shipped_config_changes_nothing_and_its_example_is_valid(tmp_path):
    assert config.load([ROOT / "config.yaml"], {}) == config.defaults()
    example = re.findall(r"^# (\w+: .*)", (ROOT / "config.yaml").read_text(encoding="utf-8"), re.MULTILINE)
    assert config.changed(load(tmp_path, "\n".join(example)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_files_as_people_save_them(tmp_path, encoding, newline):
    lines = ["tol: 1e-5  # réglage", 'seed: "3"', "max_iter: 1e3", "rho_grid: [1, '1.5']", "full: Yes", ""]
    settings = load(tmp_path, newline.join(lines).encode(encoding))
    expected = {"tol": 1e-5, "seed": 3, "max_iter": 1000, "rho_grid": [1, 1.5], "full": True}
    assert settings == config.defaults() | expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tol: 0,001", "line 1: tol is 0,001.*decimal comma"),
        ("rho_grid: [1,1, 1,2]", "rho_grid.*decimal comma"),
        ("tol: 1e-6\nseed: 1\ntol: 1e-7", "tol is repeated, on lines 1 and 3"),
        ("rho_gird: [1]", "unknown key 'rho_gird'; did you mean rho_grid"),
        ("L: 7", "did you mean polyhedral_lipschitz"),
        ("adaptive_mu: 1", "adaptive_mu is 1, but must be a number strictly between 0 and 1"),
        ("tol: .nan", "tol is .nan"),
        ("seed: 1.5", "whole number"),
        ("polyhedral_x0: [1, 2]", "a list of 5 entries"),
        ("map_points: 100000", "from 5 to 300"),
        (f"rho_grid: {[i / 100 for i in range(1, 1000)]}", "999 entries, which is too many"),
        (f"max_iter: 100000\nrho_grid: {[i / 100 for i in range(1, 99)]}", "too large to finish"),
        ("study_problems: [sun-3]", "The entry sun-3 is not"),
        ("tol: [1e-6", "line 1: not valid YAML"),
        ("tol=1e-6", "key: value"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_settings_name_the_cause(tmp_path, text, message):
    with pytest.raises(ConfigError, match=message):
        load(tmp_path, text)


@pytest.mark.parametrize("name", ["2026_12_25", "007", "1e3", "1.50", "true", "null", "[a]", "a: b", "run #2", "a=b"])
def test_a_folder_keeps_the_name_that_was_typed(name):
    assert config.load([], config.from_words([f"output_dir={name}"]))["output_dir"] == name


def test_the_command_line_takes_lists_quotes_and_empty_values():
    words = ["rho_grid=[1, 1.5]", "output_dir='2026'", "polyhedral_lipschitz=", "max_iter=1_000", "truncations=[4, 8"]
    expected = {"rho_grid": [1, 1.5], "output_dir": "2026", "polyhedral_lipschitz": None, "max_iter": 1000}
    assert config.load([], config.from_words(words[:-1])) == config.defaults() | expected
    with pytest.raises(ConfigError, match="truncations is"):
        config.load([], config.from_words(words))


def test_changed_lists_experimental_settings_only():
    settings = config.load([], {"tol": "1e-5", "seed": "0", "output_dir": "elsewhere"})
    assert config.changed(settings) == ["tol = 1e-05 (default 1e-06)"]


def test_settings_beyond_the_paper_make_no_what_if():
    settings = config.load([], {"study_problems": ["sun-10"], "study_max_evaluations": "123", "full": "true"})
    assert config.changed(settings) == [] and len(config.changed(settings, everywhere=True)) == 3
