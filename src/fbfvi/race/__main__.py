"""`python -m fbfvi.race FILE [key=value …]` races the methods of a Python file on its cases."""

from .from_file.command_line import main

if __name__ == "__main__":
    main()
