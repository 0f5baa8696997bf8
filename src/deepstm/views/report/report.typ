// The report arrives as JSON, so that no name or note can ever be read as markup.
#let doc = json(bytes(sys.inputs.document))

#let (ink, grey, rule, tint) = ("#1b1f24", "#565d66", "#c9cdd2", "#eef0f2").map(rgb)
#let tones = (good: rgb("#17663a"), bad: rgb("#b3200f"), doubt: rgb("#7a5200"))
#let sign(tone) = text(font: "DejaVu Sans", size: 0.85em, (good: "✓", bad: "✗", doubt: "?").at(tone))
#let caption(body) = text(size: 7pt, fill: grey, tracking: 0.04em, upper(body))
#let (member, job) = (state("member", ""), state("job", ""))

#set document(title: doc.title, date: datetime(..doc.date))
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, fill: ink, lang: "en", number-width: "tabular")
#set par(leading: 0.55em, spacing: 0.8em)
#set sub(typographic: false, size: 0.7em, baseline: 0.2em)
#set super(typographic: false, size: 0.7em, baseline: -0.4em)
// The serif's own prime is lost beside an italic f.
#show "′": it => [#h(0.12em)#text(font: "DejaVu Sans", top-edge: "x-height", it)]
#set list(spacing: 0.6em)
#set page(
  paper: if doc.paper == "letter" { "us-letter" } else { "a4" },
  margin: (x: 16mm, top: 16mm, bottom: 19mm),
  footer: context text(size: 8pt, fill: grey, grid(
    columns: (1fr, auto, auto, auto),
    gutter: 2em,
    member.get(), job.get(), doc.program, [Page #counter(page).display() of #counter(page).final().first()],
  )),
)
#show heading.where(level: 2): it => block(
  width: 100%, above: 1.5em, below: 0.7em, sticky: true, inset: (bottom: 3pt), stroke: (bottom: 0.6pt + ink),
  text(size: 12pt, it.body),
)
#show heading.where(level: 3): set text(size: 10.5pt)

#let rich(spans) = for span in spans {
  (var: emph, sub: sub, sup: super).at(span.style, default: it => it)(span.text)
}

#let marked(word) = if word == "FAIL" {
  box(fill: tones.bad, outset: (y: 2pt), inset: (x: 2pt), text(fill: white, weight: "bold")[#sign("bad")~FAIL])
} else if word == "warn" {
  text(fill: tones.doubt, weight: "bold")[!~warn]
} else if word == "ok" {
  text(fill: tones.good, weight: "regular")[#sign("good")~ok]
} else { word }

#let shortened(words) = {
  let letters = words.replace("\u{200b}", "").clusters()
  if letters.len() > 40 { letters.slice(0, 40).join() + "…" } else { words }
}

#let start-member(title) = {
  pagebreak(weak: true)
  member.update(shortened(title))
}

#let page-title(part) = {
  start-member(part.title)
  show heading: it => text(size: 16pt, it.body)
  block(width: 100%, inset: (bottom: 5pt), stroke: (bottom: 1pt + ink))[#box(heading(level: 1, part.title)) #h(1em) #part.subtitle]
}

#let title-block(part) = {
  start-member(part.title)
  job.update(shortened(part.job))
  show heading: set text(size: 19pt)
  show heading: set block(above: 0.5em, below: 0.55em)
  block(stroke: 1pt + ink, inset: 0.6pt, table(
    columns: (2.6fr, 1.2fr, 1fr, 1.1fr, 1.4fr),
    stroke: 0.4pt + rule,
    inset: 6pt,
    table.cell(colspan: 5)[#caption("Calculation report") #heading(level: 1, part.title) #part.subtitle],
    ..part.fields.map(((label, value)) => [#caption(label) \ #value]),
    ..part.signatures.zip((2, 3)).map((((label, name), columns)) => table.cell(
      colspan: columns, inset: (bottom: 14pt), [#caption(label) \ #name~],
    )),
    table.cell(colspan: 5, inset: (y: 4pt), text(size: 8pt, fill: grey, part.note)),
  ))
}

#let verdict(part) = {
  let (tone, failed) = (tones.at(part.tone), part.tone == "bad")
  block(above: 1em, breakable: false, stroke: (paint: tone, thickness: 1.5pt, dash: if part.tone == "doubt" { "dashed" }), grid(
    columns: (auto, 1fr),
    inset: 8pt,
    align: horizon,
    grid.cell(fill: if failed { tone }, text(size: 15pt, weight: "bold", fill: if failed { white } else { tone })[#sign(part.tone)~#part.word]),
    part.sentence,
  ))
}

#let data-table(part) = {
  set text(size: 9pt)
  let sides = part.align.clusters()
  let lengths = range(sides.len()).map(n => calc.max(0, ..part.rows.map(row => row.at(n).clusters().len())))
  let longest = calc.max(..lengths)
  let figures = longest <= 16 and "" not in part.headers and sides.last() == "r"
  // A column of sentences takes the spare width. A table of figures shares it.
  let widths = lengths.map(length => if figures or length == longest or length > 40 { 1fr } else { auto })
  block(above: 0.8em, below: 1.2em, breakable: part.rows.len() > 12, table(
    columns: widths,
    align: sides.map(side => if side == "r" { right } else { left }),
    inset: (x: 5pt, y: if part.rows.len() > 30 { 2.3pt } else { 3.2pt }),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + ink } else { 0.3pt + rule }),
    fill: (_, y) => if y == 0 { tint },
    table.header(..part.headers.map(strong)),
    ..part.rows.flatten().map(marked),
  ))
}

#let calculation(part) = block(breakable: false, above: 0.9em, {
  set text(size: 8.5pt) if part.compact
  block(fill: tint, inset: (x: 5pt, y: 3.5pt), below: 0.55em, grid(
    columns: (26pt, auto, 1fr, auto),
    column-gutter: 7pt,
    strong(part.reference), strong(part.title), align(right, part.source), marked(part.outcome),
  ))
  let symbols = if part.steps.any(step => step.symbol.any(span => span.text.len() > 7)) { auto } else { 35pt }
  let working(step) = {
    for spans in (step.formula, step.numbers).filter(spans => spans != ()) [#rich(spans) =~]
    box(strong(step.result))
  }
  grid(
    columns: (symbols, auto, 1fr, 28pt, 5pt, 1fr),
    align: (right, left, left),
    column-gutter: 3pt,
    row-gutter: 0.68em,
    ..part.steps.map(step => (rich(step.symbol), [=], grid.cell(colspan: if step.half { 1 } else { 4 }, working(step)))).flatten(),
  )
  if part.note != "" { pad(left: 38pt, emph(part.note)) }
})

#let legend(part) = {
  set text(size: 9pt)
  let halves = part.entries.chunks(calc.max(1, calc.ceil(part.entries.len() / 2)))
  grid(columns: (1fr, 1fr), gutter: 1.5em, ..halves.map(half => grid(
    columns: (auto, 1fr),
    column-gutter: 0.9em,
    row-gutter: 0.6em,
    ..half.map(((symbol, meaning)) => (rich(symbol), meaning)).flatten(),
  )))
}

#let drawing(part) = {
  for (n, svg) in part.images.enumerate() {
    block(above: if n == 0 { 0.7em } else { 0pt }, below: 0pt, sticky: n + 1 == part.images.len(), width: 100%, align(center, image(
      bytes(svg), format: "svg", width: if part.small { 70% } else { 100% }, alt: "A drawing, which its caption describes",
    )))
  }
  block(above: 0.5em, below: 1.3em, text(size: 9pt, fill: grey, part.caption))
}

#let setters = (
  TitleBlock: title-block,
  PageTitle: page-title,
  Verdict: verdict,
  Heading: part => heading(level: part.level, part.text),
  Paragraph: part => if part.tone == "" { block(sticky: true, part.text) } else {
    block(text(fill: tones.at(part.tone), weight: "bold", part.text))
  },
  Bullets: part => list(..part.items),
  Table: data-table,
  Drawing: drawing,
  Calculation: calculation,
  Legend: part => block(breakable: false, legend(part)),
)
#for part in doc.parts { setters.at(part.type)(part) }
