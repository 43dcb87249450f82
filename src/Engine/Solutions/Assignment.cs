namespace CpEngine;

/// <summary>Values for some or all of a model's variables: a start for a solve, a heuristic's offer, or something to check.</summary>
public sealed class Assignment
{
    /// <summary>Stands where a variable has no value.</summary>
    internal const long Unset = long.MinValue;

    readonly Model model;
    long[] values;

    /// <summary>Creates an assignment in which nothing has a value yet.</summary>
    public Assignment(Model model)
        : this(model ?? throw new ArgumentNullException(nameof(model)), [0])
    {
    }

    internal Assignment(Model model, long[] values) => (this.model, this.values) = (model, values);

    /// <summary>A variable's value, or null if it has none. Setting a constant does nothing.</summary>
    public long? this[IntVar variable]
    {
        get
        {
            var index = IndexOf(variable);
            return index < values.Length && values[index] != Unset ? variable.Shown(values[index]) : null;
        }

        set
        {
            var index = IndexOf(variable);
            if (index >= values.Length)
            {
                values = ToValues(model.VariableCount);
            }

            if (index > 0)
            {
                values[index] = value is { } number
                    ? variable.Underlying(Math.Clamp(number, -2 * Limits.MaxValue, 2 * Limits.MaxValue))
                    : Unset;
            }
        }
    }

    /// <summary>The solution's values, as by <see cref="Solution.ToAssignment()"/>.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(solution))]
    public static implicit operator Assignment?(Solution? solution) => solution?.ToAssignment();

    /// <summary>Sets a Boolean variable.</summary>
    public void Set(BoolVar variable, bool value) => this[variable] = value ? 1 : 0;

    /// <summary>Makes an interval present, with the given start.</summary>
    public void Place(IntervalVar interval, long start)
    {
        Set(interval.Presence, true);
        this[interval.Start] = start;
    }

    /// <summary>Makes an interval of variable length present, with the given start and end.</summary>
    public void Place(IntervalVar interval, long start, long end)
    {
        if (interval.Length.Info is null && end - start != interval.Length.Offset)
        {
            throw new ArgumentException($"'{interval}' lasts {interval.Length}, so it cannot run from {start} to {end}.");
        }

        Place(interval, start);
        this[interval.Length] = end - start;
        this[interval.End] = end;
    }

    /// <summary>Makes an optional interval absent. Its start and length then need no values.</summary>
    public void SetAbsent(IntervalVar interval) =>
        Set(interval.IsOptional ? interval.Presence : throw new ArgumentException($"'{interval}' is not optional."), false);

    internal void CheckModel(Model expected)
    {
        if (model != expected)
        {
            throw new ArgumentException("The assignment is for another model.");
        }
    }

    /// <summary>A copy of the values by variable index, for a model of <paramref name="variableCount"/> variables.</summary>
    internal long[] ToValues(int variableCount)
    {
        var copy = new long[variableCount + 1];
        Array.Fill(copy, Unset);
        values.AsSpan(0, Math.Min(values.Length, copy.Length)).CopyTo(copy);
        return copy;
    }

    int IndexOf(IntVar variable) =>
        variable.Info is null ? 0
        : variable.Info.Model == model ? variable.Info.Index
        : throw new ArgumentException($"'{variable}' belongs to another model.");
}
