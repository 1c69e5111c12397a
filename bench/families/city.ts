import { type Draft, range } from "./draft.js";
import type { Random } from "./random.js";

const PUPILS_PER_SCHOOL = 200;
const CHOICES = 5;
const SEGREGATION = 0.7;
const SEATS_PER_PUPIL = 1.15;

/** Schools on a jittered grid, and pupils in partly segregated neighbourhoods, eligible for their nearest schools. */
export function city(random: Random, size: number, groupCount: number, tolerance: Draft["tolerance"]): Draft {
  const { real } = random;
  const side = Math.max(3, Math.round(Math.sqrt(size / PUPILS_PER_SCHOOL)));
  const schools = range(side * side).map((school) => [(school % side) + real(), Math.floor(school / side) + real()]);
  const waves = range(groupCount).map(() => [1.5 + real() * 2, 1.5 + real() * 2, real() * 7, real() * 7]);

  const drawGroup = (x: number, y: number): number => {
    const weights = waves.map(([a, b, p, q]) => 1 + SEGREGATION * Math.sin(a * x + p) * Math.sin(b * y + q));
    let draw = real() * weights.reduce((sum, weight) => sum + weight);
    for (const [group, weight] of weights.entries()) {
      draw -= weight;
      if (draw <= 0) return group;
    }
    return 0;
  };
  const nearest = (x: number, y: number): { school: number; distance: number }[] => {
    const near = [];
    for (let j = Math.max(0, Math.floor(y) - 2); j <= Math.min(side - 1, Math.floor(y) + 2); j++) {
      for (let i = Math.max(0, Math.floor(x) - 2); i <= Math.min(side - 1, Math.floor(x) + 2); i++) {
        const school = j * side + i;
        near.push({ school, distance: Math.hypot(schools[school][0] - x, schools[school][1] - y) });
      }
    }
    return near.sort((a, b) => a.distance - b.distance).slice(0, CHOICES);
  };

  const people = range(size).map(() => {
    const [x, y] = [real() * side, real() * side];
    const choices = nearest(x, y);
    return {
      group: drawGroup(x, y),
      eligible: choices.map(({ school }) => school),
      costs: choices.map(({ distance }) => Math.round(distance * 100)),
    };
  });
  const capacity = Math.ceil((SEATS_PER_PUPIL * size) / schools.length);
  return { groupCount, tolerance, places: schools.map(() => ({ capacity })), people };
}
