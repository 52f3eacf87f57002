#set document(date: none)
#set page(paper: "a4", margin: (x: 2.2cm, y: 2.4cm), footer: text(8pt)[CA250528DE #h(1fr) Page #context counter(page).display()])
#set text(10.5pt)

#text(16pt, weight: "bold")[CORPORATE ACTION NOTICE]

Amsterdam Market

Notice No. CA250528DE

#line(length: 100%, stroke: 0.6pt)

#grid(
  columns: (3.8cm, 1fr),
  row-gutter: 0.95em,
  [*Issue Date:*], [28 May 2025],
  [*Effective Date:*], [2 June 2025],
  [*Contracts:*], grid(
    columns: (5.5cm, 1fr),
    row-gutter: 0.6em,
    [Individual Equity Options], [TRW],
    [Single Stock Futures], [TW6],
  ),
  [*Company:*], [Tarnwijk Dredging N.V.],
  [*Corporate action:*], [Rights issue],
  [*ISIN:*], [NL00150TRW12],
  [*Details:*], [
    To pay for two new vessels, Tarnwijk is raising EUR 185 million. Shareholders may subscribe for two new shares for
    every seven shares held, at a subscription price of EUR 7.40 per share. The rights trade until 12 June 2025.
  ],
  [*Adjustments:*], [These take place after the close of business on 30 May 2025.],
)

- Ratio Method. The contracts are only adjusted if the entitlement has positive value.
- Cum Event Price: the official close of the share in Amsterdam on 30 May 2025.

$ "Value of the entitlement" = ("Cum Event Price" - "EUR 4.70") / (7 / 2 + 1) $

$ "Ratio" = ("Cum Event Price" - "Value of the entitlement") / "Cum Event Price" $

*Options:*

- *Lot Size:* Lots are divided by the ratio. The Final Notice will give the new lot.
- *Exercise Prices:* Each is multiplied by the ratio.

*Futures:*

- *Lot Size:* Lots are divided by the ratio.
- *Variation Margin:* The settlement prices of 30 May 2025 are multiplied by the ratio to give reference prices.

For further information, please contact the corporate actions desk.
