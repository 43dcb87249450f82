namespace CpEngine;

/// <summary>Carries a solution over to another model, whose intervals and variables have the same names.</summary>
internal static class NameMatching
{
    public static Assignment Carry(Solution solution, Model rebuilt)
    {
        var (old, target, start) = (solution.Model.Snapshot(), rebuilt.Snapshot(), new Assignment(rebuilt));
        var known = old.Variables.Where(info => IsPlain(info) && IsKnown(info.Variable));
        foreach (var (from, to) in Pairs(known, target.Variables.Where(IsPlain), info => info.Name))
        {
            start[to.Variable] = solution.IsAbsent(from) ? null : solution.ValueOf(from);
        }

        var placed = old.Intervals.Where(task => IsKnown(task.Start) && IsKnown(task.End) && IsKnown(task.Presence));
        foreach (var (from, to) in Pairs(placed, target.Intervals, task => task.Name))
        {
            if (!solution.IsPresent(from))
            {
                start.Set(to.Presence, false);
            }
            else if (solution[from.Length] is var length && length >= to.Length.LowerBound
                && length <= to.Length.UpperBound)
            {
                start.Place(to, solution[from.Start], solution[from.End]);
            }
            else
            {
                start.Place(to, solution[from.Start]);
            }
        }

        return start;

        // The old model may have grown since the solution was found.
        bool IsKnown(IntVar variable) => variable.Info is null || variable.Info.Index < solution.Values.Length;
    }

    static bool IsPlain(VariableInfo variable) => variable.Role is VariableRole.Integer or VariableRole.Boolean;

    /// <summary>Those that share a name are paired in order of creation.</summary>
    static IEnumerable<(T From, T To)> Pairs<T>(IEnumerable<T> old, IEnumerable<T> rebuilt, Func<T, string> nameOf)
    {
        var byName = old.ToLookup(nameOf);
        return rebuilt.GroupBy(nameOf).SelectMany(group => byName[group.Key].Zip(group));
    }
}
