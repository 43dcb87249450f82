using CpEngine.Extending;
using CpEngine.Relaxing;

namespace CpEngine.Propagators;

/// <summary>
/// The rows which say that exactly one choice is true, and that a result equals the option it stands for.
/// </summary>
/// <param name="conditions">The literals under which that is so.</param>
/// <param name="choices">The choices.</param>
/// <param name="options">By choice: a constant or a variable.</param>
/// <param name="result">The result.</param>
internal sealed class SelectionRows(
    Literal[] conditions, Literal[] choices, IntView[] options, IntView result) : IRowSource
{
    public void AddRows(RowWriter rows)
    {
        if (!conditions.Concat(options.Append(result).Select(rows.PresenceOf)).All(rows.IsTrue))
        {
            return;
        }

        int[] open = [.. Enumerable.Range(0, choices.Length).Where(i => !rows.IsFalse(choices[i]))];
        var isConstant = Array.TrueForAll(open, i => rows.Min(options[i]) == rows.Max(options[i]));
        foreach (var same in open.Where(_ => isConstant).GroupBy(i => rows.Min(options[i]), i => choices[i]))
        {
            if (rows.Equality(result, same.Key) is { } equality)
            {
                rows.Columns.TryDefine(equality, [.. same]);
            }
        }

        Array.ForEach(open, i => rows.Add(choices[i], 1));
        rows.Equal(1);
        var least = rows.Min(result);
        Array.ForEach(open, i => rows.Add(choices[i], least - Math.Max(least, rows.Min(options[i]))));
        rows.Add(result, 1).AtLeast(least, isLazy: !isConstant);
        Array.ForEach(open, i => rows.Add(choices[i], least - Math.Min(rows.Max(result), rows.Max(options[i]))));
        rows.Add(result, 1).AtMost(least, isLazy: !isConstant);
    }
}
