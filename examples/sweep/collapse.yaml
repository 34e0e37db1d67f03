# At what pressure does water flood a field of posts? One post in a mirror cell stands for all, so the cell's size is
# the pitch. The table's `limitPa` column has the answer: −2πrγ·cos θ / (pitch² − πr²).
#   sessile sweep examples/sweep/collapse.yaml --out collapse
name: Collapse pressure against pitch
scene:
  unit: um
  liquid: { surfaceTension: 72 mN/m }
  cell: { copies: 3 }
  substrate: { angle: 115 }
  solids: [{ shape: cylinder, name: post, center: [0, 0, 10], radius: 5, length: 20, angle: 115 }]
  drops: [{ shape: bath, level: 20, above: true }]
  pressure: 0
  limit: { vary: pressure, to: 50 kPa }
vary:
  - { key: cell.size, label: pitch, from: 15 um, to: 60 um, count: 7, scale: log }
