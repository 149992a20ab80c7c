// The layout of a certificate. document.py describes the data.
#let data = json("data.json")
#let (ink, muted, alarm, tint) = (rgb("#16324a"), luma(85), rgb("#a3150d"), rgb("#eef2f6"))
#let rule = 0.4pt + luma(190)

// Only for the project's own labels, in which `s_u` has a subscript.
#let symbols(words) = {
  show regex("_[A-Za-z0-9]+"): found => sub(typographic: false, size: 0.78em, baseline: 0.22em, found.text.slice(1))
  words
}
// A long name may break after these signs, and anywhere in a long run of letters.
#let breakable(words) = words.replace(regex("[_#/]|[^\s_#/]{18}"), found => found.text + "\u{200B}")
#let pairs(rows, label-width) = grid(
  columns: (label-width, 1fr), row-gutter: 5pt, column-gutter: 4pt,
  ..rows.map(((label, value)) => (text(fill: muted, label), breakable(value))).flatten(),
)

#set document(title: data.title + ", " + data.number, author: data.laboratory, date: none)
#set text(font: "DejaVu Sans", size: 8pt, lang: "en")
#set par(leading: 0.5em, spacing: 0.7em)
#show heading: it => block(
  width: 100%, above: 13pt, below: 6pt, inset: (bottom: 3pt), stroke: (bottom: 0.8pt + ink), sticky: true,
  text(size: 9.5pt, fill: ink, it.body),
)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 20mm, bottom: 18mm),
  header: context grid(
    columns: (1fr, auto, auto), column-gutter: 14pt,
    [Report *#breakable(data.number)*],
    text(fill: alarm, weight: "bold", data.marks.join(", ")),
    [Page #counter(page).display() of #counter(page).final().first()],
  ),
  footer: text(size: 6.5pt, fill: muted, grid(columns: (1fr, auto), column-gutter: 14pt, breakable(data.laboratory), data.software)),
  foreground: if data.marks.len() > 0 {
    rotate(-40deg, text(size: 64pt, weight: "bold", fill: alarm.transparentize(91%), data.marks.join("\n")))
  },
)

#grid(
  columns: (1fr, auto), column-gutter: 12pt, align: (left + horizon, right + horizon),
  [
    #text(size: 13pt, weight: "bold", fill: ink, breakable(data.laboratory))

    #data.laboratory_address

    #text(fill: muted, data.accreditation)
  ],
  if "logo" in data.pictures { box(width: 50mm, align(right, image(data.pictures.logo, height: 17mm, fit: "contain"))) },
)
#block(width: 100%, fill: ink, inset: 7pt, above: 9pt, text(size: 11.5pt, weight: "bold", fill: white, data.title))
#for notice in data.notices {
  block(width: 100%, stroke: 1pt + alarm, inset: 5pt, text(fill: alarm, weight: "bold", breakable(notice)))
}
#v(4pt)
#grid(columns: (1fr, 1fr), column-gutter: 14pt, pairs(data.job, 21mm), pairs(data.sample, 21mm))

= Strength parameters
#if data.parameters.lines.len() > 0 {
  let count = data.parameters.headings.len()
  table(
    columns: (1fr, ..(auto,) * count), align: (left, ..(right,) * count), inset: (x: 5pt, y: 4pt),
    stroke: (x: none, y: rule), fill: (_, row) => if row == 0 { tint },
    table.header([], ..data.parameters.headings.map(symbols)),
    ..data.parameters.lines.map(line => (
      symbols(line.label),
      ..line.cells.enumerate().map(((place, cell)) => {
        let (value, ..interval) = cell.split(" [")
        if place < calc.min(2, count - 1) { cell } else {
          text(size: 9.5pt, weight: "bold", value) + interval.map(rest => text(size: 7pt, fill: muted, " [" + rest)).join()
        }
      }),
    )).flatten(),
  )
}
#text(size: 7.5pt, data.on_parameters.join(" "))
#if "envelope" in data.pictures { image(data.pictures.envelope, width: 100%, alt: "The failure envelope") }

= Method
#pairs(data.method, 34mm)

#let lines = data.specimens.lines
#if data.specimens.headings.len() > 0 [
  = Specimens
  #set text(size: 7pt)
  #let count = data.specimens.headings.len() - 1
  #table(
    columns: (2fr, ..(1fr,) * count), align: (left, ..(right,) * count), inset: (x: 4pt, y: 2.6pt),
    stroke: (x: none, y: rule), fill: (_, row) => if row == 0 { tint },
    table.header(..data.specimens.headings.map(heading => strong(symbols(heading.replace(" (", "\n("))))),
    ..lines.map(line => line.cells.map(breakable)).flatten(),
  )
] else if lines.first().cells.len() > 0 { block(breakable: lines.len() > 55, above: 13pt)[
  #let count = lines.first().cells.len()
  = Specimens
  #set text(size: if count > 5 { 7pt } else { 7.5pt })
  #table(
    columns: (if count > 5 { 47mm } else { 62mm }, ..(1fr,) * count), align: (left, ..(right,) * count),
    inset: (x: 3pt, y: 2.6pt), stroke: (x: none, y: rule),
    table.header(strong(lines.first().label), ..lines.first().cells.map(name => strong(breakable(name)))),
    ..lines.slice(1).map(line => if line.cells.len() == 0 {
      table.cell(colspan: count + 1, fill: tint, strong(line.label))
    } else {
      (symbols(line.label), ..line.cells.map(breakable))
    }).flatten(),
  )
] }

#if "curves" in data.pictures [
  = Curves
  #image(data.pictures.curves, width: 100%, alt: "Each specimen's curves")
]

// A page with signatures alone could be put after any other, so short remarks stay with them.
#let remarks = data.remarks.map(((heading, remarks)) => (heading, remarks.join("\n")))
#block(breakable: remarks.flatten().join().len() + 10 * data.sources.len() > 3000, sticky: true, above: 13pt)[
  = Remarks
  #pairs(remarks, 34mm)
  #grid(
    columns: (34mm, 1fr), column-gutter: 4pt,
    text(fill: muted)[Files and SHA-256],
    text(size: 6.5pt, data.sources.map(((file, sha256)) => breakable(file) + " " + text(fill: muted, sha256 + "…")).join("; ")),
  )
]

#block(breakable: false, above: 13pt)[
  #table(
    columns: (1fr,) * 3, stroke: rule, inset: 5pt,
    ..data.people.map(((role, name)) => [#text(fill: muted, role) \ #strong(breakable(name)) #v(9mm) #text(size: 6.5pt, fill: muted)[Signature and date]]),
  )
  #text(size: 7.5pt, data.statement)

  #align(center, strong[End of report])
]
