namespace CpEngine;

/// <summary>Creates the variables of one interval, and the constraints that tie them together.</summary>
/// <remarks>Every variable of an optional interval is its own, so that its bounds can mean "if present".</remarks>
internal readonly struct IntervalFactory
{
    readonly Model model;
    readonly string name;
    readonly BoolVar? presence;

    /// <summary>The number of variables that the model had before this interval.</summary>
    readonly int earlierVariables;

    public IntervalFactory(Model model, string name, BoolVar? presence)
    {
        model.Validate(presence ?? BoolVar.True, name);
        (this.model, this.name, this.presence) = (model, name, presence is { LowerBound: 0 } ? presence : null);
        earlierVariables = model.VariableCount;
    }

    public static void Validate(Model model, string name, IntVar length, long release, long? deadline)
    {
        model.Validate(length, name);
        if (length.LowerBound < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(length), $"The length of '{name}' is negative, or may be: {length.LowerBound}.");
        }

        if (Math.Max(length.LowerBound, Math.Max(release, deadline ?? 0)) > Limits.MaxTime
            || Math.Min(release, deadline ?? 0) < -Limits.MaxTime)
        {
            throw new ArgumentException($"The length, release or deadline of '{name}' lies beyond ±{Limits.MaxTime}.");
        }
    }

    public IntervalVar WithLength(IntVar length, long release, long? deadline)
    {
        Validate(model, name, length, release, deadline);
        return Within(Own(length, VariableRole.Length), release, deadline);
    }

    public IntervalVar Elastic(long minLength, long? maxLength, long release, long? deadline)
    {
        Validate(model, name, minLength, release, deadline);
        if (maxLength < minLength)
        {
            throw new ArgumentException($"The least length of '{name}', {minLength}, exceeds its greatest, {maxLength}.");
        }

        var max = maxLength ?? Math.Max(minLength, Limits.MaxTime - release);
        return Within(max == minLength ? minLength : New(VariableRole.Length, minLength, max, maxLength is null), release, deadline);
    }

    public IntervalVar At(IntVar start, IntVar length)
    {
        Validate(model, name, length, 0, null);
        model.Validate(start + length, name);
        (start, length) = (Own(start, VariableRole.Start), Own(length, VariableRole.Length));
        var isOpen = start.Info is { HasOpenEnd: true } || length.Info is { HasOpenEnd: true };
        return Finish(start, length, start.UpperBound + length.UpperBound, isOpen);
    }

    IntervalVar Within(IntVar length, long release, long? deadline)
    {
        var latestEnd = deadline ?? Limits.MaxTime;
        var latestStart = latestEnd - length.LowerBound;
        var start = New(VariableRole.Start, release, Math.Max(release, latestStart), deadline is null);
        var interval = Finish(start, length, Math.Max(latestEnd, release + length.LowerBound), deadline is null);
        if (latestStart < release)
        {
            model.Add(interval.End <= latestEnd, $"{name} ends by {latestEnd}");
        }

        return interval;
    }

    IntervalVar Finish(IntVar start, IntVar length, long latestEnd, bool isOpen)
    {
        var end = length.Info is null
            ? start + length.Offset
            : New(VariableRole.End, start.LowerBound + length.LowerBound, latestEnd, isOpen);
        if (length.Info is not null)
        {
            model.Define(start + length == end, $"{name} ends at its start plus its length");
        }

        var interval = new IntervalVar(model, name, start, length, end, presence ?? BoolVar.True);
        for (var index = earlierVariables + 1; index <= model.VariableCount; index++)
        {
            model.VariableAt(index).Interval = interval;
        }

        return interval;
    }

    /// <summary>The variable itself where it is present exactly when the interval is; otherwise a copy that is.</summary>
    IntVar Own(IntVar variable, VariableRole role)
    {
        var theirs = variable.Info?.Presence;
        if (theirs is not null && !theirs.Equals(presence))
        {
            throw new ArgumentException($"'{name}' cannot use '{variable}', which belongs to an interval with another presence.");
        }

        if (presence is null || theirs is not null || (variable.Info is null && role == VariableRole.Length))
        {
            return variable;
        }

        var copy = New(role, variable.LowerBound, variable.UpperBound, variable is { Info.HasOpenEnd: true, IsNegated: false });
        model.Define(copy == variable, $"{copy} is {variable}");
        return copy;
    }

    IntVar New(VariableRole role, long min, long max, bool hasOpenEnd) =>
        model.NewVariable(name, role, min, max, presence, hasOpenEnd).Variable;
}
