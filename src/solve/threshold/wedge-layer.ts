// The wedge's term on the flat wall, where it depends on nothing but heights and angles, and the kernels make it.

import { resident } from '../../mesh/resident.js';
import { WallLayer } from './wall-layer.js';
import { wedgeTablesFor } from './wall-term.js';

export class WedgeLayer extends WallLayer {
  protected override compose(cosines: Float64Array): void {
    const { count, at, fit } = this.lines.stencil;
    const { layout, values } = wedgeTablesFor(this.landings.map(({ cosine }) => cosine));
    const memory = resident().clear();
    const tables = memory.pushReals(layout);
    memory.pushReals(values);
    const [composed, terms] = [memory.addressOf(this.composed), memory.addressOf(this.terms)];
    memory.kernels.composeWedge(
      tables,
      count,
      memory.pushReals(at),
      memory.pushReals(fit),
      cosines.length,
      memory.addressOf(this.members.heights),
      memory.addressOf(this.climbs),
      memory.addressOf(this.mirrored),
      memory.addressOf(cosines),
      composed,
      terms,
    );
    memory.copyReals(composed, this.composed);
    memory.copyReals(terms, this.terms);
  }
}
