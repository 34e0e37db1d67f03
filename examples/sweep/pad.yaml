# A 2D drop on a wettable pad: it sits inside the pad, is pinned at its edges, or spills over them.
formatVersion: 1
name: Filling a pad
scene:
  dimension: 2
  unit: um
  substrate:
    angle: 110
    patches:
      - { shape: stripe, width: 100, angle: 40 }
  drops:
    - { volume: 2000, angle: 60 }
vary:
  - key: drops[0].volume
    label: Cross-section
    from: 250 um^2
    to: 25000 um^2
    count: 9
    scale: log
  - key: substrate.patches[0].angle
    label: Angle of the pad (°)
    from: 20
    to: 80
    step: 15
