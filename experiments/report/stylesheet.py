"""The report as an article, on a screen and on paper. It adds to the style of common/page.py."""

STYLE = """
body { font: 18px/1.5 "STIX Two Text", Georgia, "Times New Roman", serif; max-width: 50rem }
h1, h2, h3, nav, table, figcaption, summary, .verdict { font-family: system-ui, sans-serif }
h1 { font-size: 1.55rem }
h2 { font-size: 1.25rem }
h3 { font-size: 1.05rem; margin: 1.8rem 0 .4rem }
code { font-size: .85em; overflow-wrap: anywhere }
nav ul { columns: 2 18rem; list-style: none; padding: 0; margin: .3rem 0; font-size: .9rem }
nav { margin-top: 1.5rem }
math[display=block] { margin: .6rem 0; padding: .15rem 0; overflow: auto hidden }
.unbroken { white-space: nowrap }
mtable { border-inline: 1.5px solid; border-radius: .6em; margin-inline: .2em }
mtd { padding: .1em .45em; text-align: right; text-align: -webkit-right }
figure { margin: 1.4rem 0 }
#summary ~ .scroll td:first-child, main > figure td { white-space: nowrap }
figure table { margin: .4rem auto }
figure img { max-height: none; width: calc(.75 * var(--pixels)) }
figcaption { text-align: left; color: #333; margin: .4rem 0 }
.origin { display: block; font-size: .75rem; color: #666; overflow-wrap: anywhere }
.source { font-size: .85rem; color: #555; overflow-wrap: anywhere }
td.number, th.number { text-align: right; font-variant-numeric: tabular-nums }
.verdict { font-size: .8rem; padding: .1rem .4rem; border-radius: .2rem; white-space: nowrap; color: #111;
           background: #ececec; print-color-adjust: exact }
.verdict.good { background: #d5e8f5 }
.verdict.mixed { background: #fbeabd }
.verdict.bad { background: #f3cdb8 }
.claim { border-left: 3px solid #ccc; padding-left: .8rem; margin: .7rem 0; font-size: .95rem }
.claim p { margin: .3rem 0 }
summary { font-size: .85rem }

@media screen and (max-width: 40rem) {
  body { font-size: 17px; margin-top: 1rem }
  h1 { font-size: 1.3rem }
  th, td { padding: .3rem .35rem }
  figure img { min-width: calc(.47 * var(--pixels)) } /* it scrolls, so that its labels stay legible */
  figure.wide figcaption::before { content: "Scroll sideways for the whole figure. →"; display: block; color: #666 }
  main > figure th, main > figure td { font-size: .75rem; padding: .3rem .2rem; white-space: normal }
  td .verdict { white-space: normal; box-decoration-break: clone; -webkit-box-decoration-break: clone }
}

@page { margin: 20mm; @bottom-center { content: counter(page); font: 9pt system-ui, sans-serif } }

@media print {
  html { font-size: 10.5pt }
  body { font-size: 11pt; line-height: 1.35; max-width: none; margin: 0; padding: 0 }
  nav, details:not([open]), .screen { display: none }
  h2, h3 { break-after: avoid }
  h2 { margin-top: 1.6rem }
  .math, ol { break-before: avoid }
  figure, table, ol, .math, .claim > p { break-inside: avoid }
  figure img { width: calc(.5 * var(--pixels)) }
  .scroll, math[display=block] { overflow: visible }
  a { color: inherit; text-decoration: none }
}
"""
