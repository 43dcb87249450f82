using System.Globalization;
using CpEngine.Extending;

namespace CpEngine;

/// <summary>
/// An immutable function of time that is constant between a few steps, such as a capacity, a price or a speed.
/// </summary>
/// <remarks>Each step lasts until the next one starts, and the last lasts for ever. Before the first step the value is 0.</remarks>
public sealed class StepFunction
{
    // The pieces cover all of time: the first starts at long.MinValue, and neighbours differ in value.
    readonly long[] starts;
    readonly long[] values;

    StepFunction(long[] starts, long[] values)
    {
        this.starts = starts;
        this.values = values;
        Min = values.Min();
        Max = values.Max();
        Steps = Array.AsReadOnly(starts.Zip(values).Skip(values[0] == 0 ? 1 : 0).ToArray());
    }

    /// <summary>The times at which the value changes, in order, each with the value from then on.</summary>
    /// <remarks>A constant other than 0 has one step, at <see cref="long.MinValue"/>.</remarks>
    public IReadOnlyList<(long Start, long Value)> Steps { get; }

    /// <summary>The least value at any time, the time before the first step included.</summary>
    public long Min { get; }

    /// <summary>The greatest value at any time, the time before the first step included.</summary>
    public long Max { get; }

    /// <summary>The value at <paramref name="time"/>.</summary>
    public long this[long time] => values[PieceAt(time)];

    /// <summary>The number of constant pieces, which together cover all of time.</summary>
    internal int PieceCount => starts.Length;

    internal (long Start, long Value)[] Pieces => field ??= [.. starts.Zip(values)];

    /// <summary>The function with its running totals. Asking for it checks that those cannot overflow.</summary>
    internal StepCurve Curve => field ??= NewCurve();

    internal static Codec Codec => Codec.Of<StepFunction>(
        "steps",
        (writer, function) =>
        {
            writer.List(function.Steps, step =>
            {
                writer.Number(step.Start);
                writer.Number(step.Value);
            });
        },
        reader => Of(reader.List(() => (reader.Number(), reader.Number()))));

    /// <summary>The function that has <paramref name="value"/> at all times.</summary>
    public static StepFunction Constant(long value) => new([long.MinValue], [value]);

    /// <summary>The function that takes each value from its start until the next start.</summary>
    /// <example><c>StepFunction.Of((0, 2), (8, 3))</c> is 0 before time 0, 2 on [0, 8), and 3 from time 8 on.</example>
    /// <exception cref="ArgumentException">The starts do not increase.</exception>
    public static StepFunction Of(params IEnumerable<(long Start, long Value)> steps)
    {
        ArgumentNullException.ThrowIfNull(steps);
        List<long> starts = [long.MinValue], values = [0];
        long? previous = null;
        foreach (var (start, value) in steps)
        {
            if (start <= previous)
            {
                throw new ArgumentException(
                    $"The steps of a step function must start at increasing times, but a step at {start} follows one at {previous}.",
                    nameof(steps));
            }

            previous = start;
            if (start == long.MinValue)
            {
                values[0] = value;
            }
            else if (value != values[^1])
            {
                starts.Add(start);
                values.Add(value);
            }
        }

        return new([.. starts], [.. values]);
    }

    /// <summary>The value at a time that the solver chooses.</summary>
    /// <exception cref="ArgumentException">The time belongs to an optional interval.</exception>
    public Expr At(Expr time)
    {
        ArgumentNullException.ThrowIfNull(time);
        return time.IsOptional
            ? throw new ArgumentException(
                $"A step function has no value at '{time}' when that is absent. Use At(time, ifAbsent).", nameof(time))
            : new StepSumExpr(Curve, time, 1, null, BoolVar.True);
    }

    /// <summary>The value at the start or the end of an interval, or a default when the interval is absent.</summary>
    public Expr At(IntVar time, long ifAbsent)
    {
        ArgumentNullException.ThrowIfNull(time);
        var presence = time.Info?.Presence ?? BoolVar.True;
        var value = new StepSumExpr(Curve, time, 1, null, presence);
        return ifAbsent == 0 || !time.IsOptional ? value : value + (ifAbsent * !presence);
    }

    /// <summary>
    /// The sum of the values at all times that a task occupies, its pauses included; 0 if it is absent.
    /// </summary>
    /// <example><code>model.Minimize(Expr.Sum(tasks.Select(task => kilowatts * price.SumOver(task))));</code></example>
    public Expr SumOver(IntervalVar task)
    {
        ArgumentNullException.ThrowIfNull(task);
        return new StepSumExpr(Curve, task.Start, task.Length, task.End, task.Presence);
    }

    /// <summary>Lists the steps, as in <c>2 from 0, 3 from 8</c>.</summary>
    public override string ToString() =>
        PieceCount == 1
            ? values[0].ToString(CultureInfo.InvariantCulture)
            : string.Join(", ", Steps.Select(step => step.Start == long.MinValue
                ? FormattableString.Invariant($"{step.Value}")
                : FormattableString.Invariant($"{step.Value} from {step.Start}")));

    internal int PieceAt(long time)
    {
        var index = Array.BinarySearch(starts, time);
        return index >= 0 ? index : ~index - 1;
    }

    internal long StartOf(int piece) => starts[piece];

    internal long EndOf(int piece) => piece + 1 < starts.Length ? starts[piece + 1] : long.MaxValue;

    internal long ValueOf(int piece) => values[piece];

    /// <summary>The function with time reversed: the unit [t, t + 1) becomes [−t − 1, −t).</summary>
    internal StepFunction Mirror() =>
        new([long.MinValue, .. starts.Skip(1).Reverse().Select(start => -start)], [.. Enumerable.Reverse(values)]);

    StepCurve NewCurve()
    {
        foreach (var (start, value) in Steps)
        {
            if (Limits.Clamp(value) != value || (start != long.MinValue && Limits.Clamp(start) != start))
            {
                throw new OverflowException($"The step to {value} at time {start} lies beyond ±{Limits.MaxValue}.");
            }
        }

        return new(starts, values);
    }
}
