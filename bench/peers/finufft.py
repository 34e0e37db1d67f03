"""Times FINUFFT in f32: set the points, type 1 from the sources, and type 2 at the targets.

Arguments: the tolerance, threads, repeats, sources, targets, and the modes of three axes. With no targets, type 2 is
at the sources, and the points count as set once. stdin holds the sources' (x, y, z), the targets', and the complex
strengths. stdout gets type 2's values, and then the milliseconds of the three stages in each repeat.
"""

import sys
from time import perf_counter

import finufft
import numpy

tolerance = float(sys.argv[1])
threads, repeats, source_count, target_count, *modes = map(int, sys.argv[2:])
data = numpy.frombuffer(sys.stdin.buffer.read(), numpy.float32)
sources, targets, strengths = numpy.split(data, [3 * source_count, 3 * (source_count + target_count)])
# FINUFFT's last axis varies fastest.
sources, targets = (points.reshape(-1, 3).T[::-1].copy() for points in (sources, targets))
strengths = strengths.view(numpy.complex64).copy()
first, second = (
    finufft.Plan(kind, tuple(modes[::-1]), eps=tolerance, isign=sign, dtype="complex64", nthreads=threads)
    for kind, sign in ((1, -1), (2, 1))
)
second.setpts(*sources)

times = []
for _ in range(repeats):
    marks = [perf_counter()]
    first.setpts(*sources)
    if target_count:
        second.setpts(*targets)
    marks.append(perf_counter())
    coefficients = first.execute(strengths)
    marks.append(perf_counter())
    values = second.execute(coefficients)
    marks.append(perf_counter())
    times.extend(1000 * numpy.diff(marks))
sys.stdout.buffer.write(values.tobytes() + numpy.float32(times).tobytes())
