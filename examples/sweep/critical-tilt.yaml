# At what tilt does a drop of water slide? The table's `limit` column has the answer for each volume.
#   sessile sweep examples/sweep/critical-tilt.yaml --out tilt
name: Critical tilt against volume
scene:
  unit: mm
  liquid: { surfaceTension: 72 mN/m, density: 998 kg/m^3 }
  substrate: { angle: { advancing: 100, receding: 80 } }
  drops: [{ angle: 90 }]
  limit: { vary: tilt, to: 90 }
vary:
  - { key: drops.0.volume, label: volume, from: 5 uL, to: 80 uL, count: 9, scale: log }
