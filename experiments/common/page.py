"""The frame of our HTML pages, which need no network and no scripts."""

from html import escape

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 62rem;
       margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.7rem; line-height: 1.25 } h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc }
table { border-collapse: collapse; font-size: .85rem; margin: .8rem 0 } .scroll { overflow-x: auto }
th, td { text-align: left; vertical-align: top; padding: .3rem .6rem; border-bottom: 1px solid #ddd }
figure { margin: 1.2rem 0; text-align: center } img { max-width: 100%; max-height: 38rem }
figcaption { font-size: .85rem; color: #555 } summary { cursor: pointer; margin: .4rem 0 } a, summary { color: #004488 }
"""


def page(title: str, style: str, body: str) -> str:
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title><link rel="icon" href="data:,"><style>{STYLE}{style}</style></head>
<body><main>
{body}
</main></body></html>
"""
