namespace CpEngine;

/// <summary>
/// A piecewise linear function of time that comes from a <see cref="StepCurve"/>: its running total, or its sum over a
/// window that starts at the time. A search goes from corner to corner, so it costs what it passes in pieces.
/// </summary>
internal struct Ramp
{
    readonly StepCurve curve;
    readonly long width;
    readonly int sign;
    readonly bool isWindow;

    Ramp(StepCurve curve, long width, int sign, bool isWindow) =>
        (this.curve, this.width, this.sign, this.isWindow) = (curve, width, sign, isWindow);

    /// <summary>The effort of the searches so far, in the engine's units.</summary>
    public long Work { get; private set; }

    public readonly Int128 this[long time] =>
        sign * (isWindow ? curve.Sum(time, time + width) : curve.TotalBefore(time));

    /// <summary>The sum over <paramref name="width"/> units from the time on, times a sign.</summary>
    public static Ramp Window(StepCurve curve, long width, int sign) => new(curve, width, sign, isWindow: true);

    /// <summary>The total before the time, times a sign.</summary>
    public static Ramp Total(StepCurve curve, int sign) => new(curve, 0, sign, isWindow: false);

    /// <summary>The first time in a range with a value of at most a limit; one past the range if none has.</summary>
    public long First(long from, long until, Int128 atMost) => Seek(from, until, 1, atMost);

    /// <summary>The last time in a range with a value of at most a limit; one before the range if none has.</summary>
    public long Last(long from, long until, Int128 atMost) => Seek(until, from, -1, atMost);

    /// <summary>The least value in a range, and its first time. It stops early at one that is low enough.</summary>
    public (Int128 Value, long Time) Least(long from, long until, Int128 lowEnough)
    {
        var walk = new Walk(this, from, 1);
        var least = (walk.Value, walk.Time);
        for (Work += 4; walk.Time < until && least.Value > lowEnough; Work++)
        {
            walk.Advance(Math.Min(walk.Run, until - walk.Time));
            least = walk.Value < least.Value ? (walk.Value, walk.Time) : least;
        }

        return least;
    }

    long Seek(long from, long to, int direction, Int128 atMost)
    {
        var walk = new Walk(this, from, direction);
        for (Work += 4; walk.Value > atMost; Work++)
        {
            var (run, slope) = (Math.Min(walk.Run, (to - walk.Time) * direction), walk.Slope);
            if (run <= 0)
            {
                return to + direction;
            }

            var arrives = walk.Value + Math.BigMul(run, slope) <= atMost;
            walk.Advance(arrives ? (long)((walk.Value - atMost - slope - 1) / -slope) : run);
        }

        return walk.Time;
    }

    /// <summary>
    /// A time that moves one way, with the pieces that the two edges of its window are about to pass.
    /// </summary>
    struct Walk(Ramp ramp, long time, int direction)
    {
        int rear = ramp.curve.PieceAt(direction > 0 ? time : time - 1);
        int front = ramp.curve.PieceAt((direction > 0 ? time : time - 1) + ramp.width);

        public long Time { get; private set; } = time;

        public Int128 Value { get; private set; } = ramp[time];

        /// <summary>What a step adds to the value.</summary>
        public readonly long Slope =>
            direction * ramp.sign * (ramp.curve.ValueOf(front) - (ramp.isWindow ? ramp.curve.ValueOf(rear) : 0));

        /// <summary>The number of steps to the next corner.</summary>
        public readonly long Run => Math.Min(Left(rear, Time), Left(front, Time + ramp.width));

        public void Advance(long steps)
        {
            Value += Math.BigMul(steps, Slope);
            Time += steps * direction;
            rear += Left(rear, Time) == 0 ? direction : 0;
            front += Left(front, Time + ramp.width) == 0 ? direction : 0;
        }

        readonly long Left(int piece, long edge) =>
            direction > 0 ? ramp.curve.EndOf(piece) - edge : edge - ramp.curve.StartOf(piece);
    }
}
