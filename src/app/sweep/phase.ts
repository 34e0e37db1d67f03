// Names the state that a point ended in.

import { isAnswer, type Result, type StageResult } from './record.js';

/** Shares of the contact line. A line that merely crosses edges stays below the second. */
const SHARE = { wholly: 0.9, partly: 0.2 };
/** From here on, counts are not told apart. */
const MANY = 6;

function some(count: number, noun: string): string {
  return count === 1 ? `1 ${noun}` : `${Math.min(count, MANY)}${count >= MANY ? '+' : ''} ${noun}s`;
}

/** Such as "2 drops, pinned", or the event at a limit. Empty where the point has no answer. */
export function phaseOf(stage: StageResult & Pick<Result, 'limit'>): string {
  if (!isAnswer(stage)) return '';
  if (stage.sliding) return 'sliding';
  if (stage.limit) return stage.limit.event === 'none' ? 'stays' : stage.limit.event;
  const { drops = 0, holes = 0, pinned = 0, spilled = 0, wettedArea, meanAngle } = stage.measures ?? {};
  if (drops === 0) return 'vanished';
  const traits = [
    some(drops, 'drop'),
    wettedArea === 0 && meanAngle === undefined && 'free',
    holes > 0 && some(holes, 'hole'),
    pinned >= SHARE.partly && (pinned >= SHARE.wholly ? 'pinned' : 'partly pinned'),
    spilled >= SHARE.wholly && 'spilled',
    stage.stable === false && 'saddle',
  ];
  return traits.filter(Boolean).join(', ');
}
