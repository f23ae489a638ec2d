"""`python -m experiments.compare FILE` is `python -m fbfvi.race FILE` with the settings of config.yaml."""

from experiments.common import config
from fbfvi.race.from_file import command_line


def main() -> None:
    command_line.prepare()
    from fbfvi.race.from_file import steps, whole_race  # only now, since NumPy reads its limits when it is imported
    from fbfvi.race.settings import Settings

    file, texts, cores = command_line.parse("python -m experiments.compare")
    given = config.from_words(f"{key}={text}" for key, text in texts.items()) | {"problem": file}
    try:
        settings = config.load([config.ROOT / "config.yaml"], given)
    except config.ConfigError as error:
        raise command_line.refusal(error) from None
    folder = str(config.comparison_folder(settings))
    warnings = config.ignored_by_compare(settings, given)
    whole_race.run(steps.Request(file, folder, Settings(**config.race_settings(settings)), warnings), cores)


if __name__ == "__main__":
    main()
