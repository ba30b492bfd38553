// The article's look. study/article/values.py supplies its numbers, and tables.py the rows of its tables.
#let n = json(bytes(sys.inputs.numbers))
#let rows = json(bytes(sys.inputs.tables))
#let accent = rgb("#0072B2")

#let article(title: "", abstract: [], body) = {
  set document(title: title, date: none)
  set page(paper: "a4", margin: (x: 24mm, y: 24mm), numbering: "1")
  set text(size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.58em, spacing: 1em)
  set heading(numbering: "1.1")
  set math.equation(numbering: none)
  set table(stroke: none, inset: (x: 5pt, y: 2.6pt))
  show bibliography: set text(size: 0.85em)
  show heading: set text(fill: accent)
  show heading: set block(above: 1.4em, below: 0.8em)
  show heading.where(level: 1): set text(size: 13pt)
  show heading.where(level: 2): set text(size: 11pt)
  show figure.caption: it => align(left, text(9pt, it))
  show figure.where(kind: table): set figure.caption(position: top)
  show table: set text(8.8pt)
  show table: set par(justify: false)
  show raw: set text(8.5pt)

  text(9pt, fill: accent, smallcaps[Replication / dynamic optimisation])
  block(above: 0.8em, below: 1.2em, par(justify: false, text(18pt, weight: "bold", title)))
  block(fill: luma(246), inset: 11pt, text(9.8pt)[*Abstract.* #abstract])
  body
}

#let picture(name, caption, width: 100%) = figure(
  image("/figures/" + name + ".pdf", width: width),
  caption: caption,
  placement: auto,
)

#let pictures(left, right, caption) = figure(
  grid(columns: (1fr, 1fr), gutter: 3mm, ..(left, right).map(name => image("/figures/" + name + ".pdf"))),
  caption: caption,
  placement: auto,
)

#let cell(it) = {
  if type(it) != str { return it }
  let shown = it.trim("*").replace(regex("-\\d"), found => "−" + found.text.slice(1))
  if it.starts-with("*") or it == "contradicted" { strong(shown) } else { shown }
}

// `below` draws a light rule after every so many rows.
#let ruled(caption, head, body, below: none, ..options) = figure(
  table(
    ..options,
    table.hline(stroke: 0.8pt),
    table.header(..head),
    table.hline(stroke: 0.5pt),
    ..for (k, row) in body.enumerate() {
      if below != none and k > 0 and calc.rem(k, below) == 0 { (table.hline(stroke: 0.3pt + gray),) }
      row.map(cell)
    },
    table.hline(stroke: 0.8pt),
  ),
  caption: caption,
  placement: auto,
)
