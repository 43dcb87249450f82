using CpEngine.Kernel;

namespace CpEngine.Improving;

/// <summary>Changes the variables that follow from nothing else, and keeps the small rules between them.</summary>
internal sealed class ChoiceMoves(TaskSystem system, Dice dice)
{
    /// <summary>A repair tries so many values of a choice.</summary>
    const int MostValues = 32;

    /// <summary>A rule whose evaluation takes more steps is left to the penalties.</summary>
    const int LargestRule = 200;

    /// <summary>By choice: the small rules that read it, and nothing but choices.</summary>
    readonly Rows<Term> rules = new(system.Choices.Length, [.. system.Terms
        .Where(term => term is { Account: TaskSystem.Overrun, Value.Size: <= LargestRule })
        .Where(term => Array.TrueForAll(term.Value.Reads, read => read < 0))
        .SelectMany(term => term.Value.Reads.Select(read => (~read, term)))]);

    public int Count => system.Choices.Length;

    /// <summary>The steps of the evaluations so far.</summary>
    public long Work { get; set; }

    /// <summary>Changes one choice, and then others where that has broken a rule.</summary>
    public void Change(Plan plan)
    {
        var index = dice.Next(Count);
        var (choice, value) = (system.Choices[index], plan.Choices[index]);
        var isDown = value == choice.Max || (value > choice.Min && dice.OneIn(2));
        plan.Choices[index] =
            Allowed(choice, isDown ? value - dice.Stride(value - choice.Min) : value + dice.Stride(choice.Max - value));
        Repair(plan, index);
    }

    /// <summary>Mends the rules that a choice breaks, by changing another of theirs as little as will do.</summary>
    public void Repair(Plan plan, int changed)
    {
        foreach (var rule in rules[changed])
        {
            Work += (long)rule.Value.Size;
            if (rule.Value.Of(plan) > 0 || dice.OneIn(2))
            {
                var others = Array.FindAll(rule.Value.Reads, read => ~read != changed);
                Settle(plan, others.Length == 0 ? changed : ~dice.Of(others));
            }
        }
    }

    /// <summary>Gives a choice the least value, of a sample, at which its rules are broken least.</summary>
    public void Settle(Plan plan, int index)
    {
        var (choice, best, bestExcess) = (system.Choices[index], plan.Choices[index], double.PositiveInfinity);
        StopSignal.PollCurrent();
        var stride = 1 + ((choice.Max - choice.Min) / MostValues);
        for (var value = choice.Min; rules[index].Length > 0 && value < choice.Max + stride
            && bestExcess > 0; value += stride)
        {
            var excess = 0.0;
            plan.Choices[index] = Allowed(choice, Math.Min(value, choice.Max));
            foreach (var rule in rules[index])
            {
                excess += rule.Value.Of(plan);
                Work += (long)rule.Value.Size;
            }

            (best, bestExcess) = excess < bestExcess ? (plan.Choices[index], excess) : (best, bestExcess);
        }

        plan.Choices[index] = best;
    }

    static long Allowed(Choice choice, long value) =>
        choice.Variable.Values is { } values && Array.BinarySearch(values, value) is < 0 and var after
            ? values[Math.Min(~after, values.Length - 1)]
            : value;
}
