read
// The commands for the chip that chip-on-joints.ts lays out.
quiet on
autorecalc off
define shift real[6]
define push real[6]
define before real[6]
define stiffness real[6][6]
define give real[6][6]
define vertex attribute share real
probe := 1e-6

// Moves the chip, and each free vertex by its share of that.
procedure carry(real sense) {
  local ax, ay, az, part;
  foreach vertex vv where not fixed do {
    ax := vv.x - px; ay := vv.y - py; az := vv.z - pz; part := sense * vv.share;
    vv.x += part * (shift[1] + shift[5] * az - shift[6] * ay);
    vv.y += part * (shift[2] + shift[6] * ax - shift[4] * az);
    vv.z += part * (shift[3] + shift[4] * ay - shift[5] * ax);
  };
  px += sense * shift[1]; py += sense * shift[2]; pz += sense * shift[3];
  rx += sense * shift[4]; ry += sense * shift[5]; rz += sense * shift[6];
  recalc;
}

function real potential() { return total_energy - sum(body, pressure * volume) + pressing * pz; }

// Minus the energy's derivatives, at the present pressures.
weigh := {
  local start, kk;
  set vertex share z / (pz - half + rx * (y - py) - ry * (x - px));
  start := potential();
  for (kk := 1; kk <= 6; kk += 1) {
    shift := 0; shift[kk] := probe;
    if kk > 1 then shift[kk - 1] := -probe;
    carry(1);
    push[kk] := (start - potential()) / probe;
  };
  shift := 0; shift[6] := probe; carry(-1);
}

survey := {
  local ii, jj;
  weigh; before := push;
  for (jj := 1; jj <= 6; jj += 1) {
    shift := 0; shift[jj] := 0.002; carry(1); hessian; weigh;
    for (ii := 1; ii <= 6; ii += 1) stiffness[ii][jj] := (before[ii] - push[ii]) / 0.002;
    before := push;
  };
  if not matrix_inverse(stiffness, give) then quit 1;
}

settle := { weigh; shift := give * push; carry(1); }

// The joints stiffen as the chip sinks, so its first step is cut short.
r; g 5; u; V; g 5; hessian_seek; hessian_seek; hessian;
survey; shift := give * push; carry(0.55); g 3; V; hessian; hessian;
survey; settle; hessian;
for (level := 1; level <= levels; level += 1) {
  if level > 1 then { r; u; V; g 2; hessian; hessian; };
  settle; hessian; settle;
  errprintf "measured %.10g %.10g %.10g\n", pz, rx * 180 / pi, ry * 180 / pi;
}
quit 0
