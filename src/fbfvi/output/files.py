"""Write a record, a table, a figure or a text."""

import io
import json
import os
from pathlib import Path
from typing import Any

import msgspec


def encode(content: Any, suffix: str) -> bytes:
    """The content in the format of the suffix."""
    if isinstance(content, bytes):
        return content
    if suffix == ".json":  # unlike msgspec's, this encoder keeps NaN and inf
        content = json.dumps(msgspec.to_builtins(content, enc_hook=lambda array: array.tolist()))
    elif hasattr(content, "render"):  # a Table; were it imported, a new layout would rerun every experiment
        content = content.render(suffix)
    if isinstance(content, str):
        return content.encode()
    picture = io.BytesIO()
    content.savefig(picture, format=suffix[1:], metadata={"CreationDate": None} if suffix == ".pdf" else {})
    return picture.getvalue()


def write(path: Path, content: Any) -> None:
    """The file appears whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
    partial.write_bytes(encode(content, path.suffix))
    os.replace(partial, path)
