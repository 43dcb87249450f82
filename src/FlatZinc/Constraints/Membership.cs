using CpEngine.Extending;
using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Constraints;

/// <summary>A variable takes a value of a constant set.</summary>
internal sealed class Membership(IntVar variable, IntSet set) : Constraint(variable)
{
    /// <summary>A variable with more values than this gets no holes. Its bounds still skip what is not in the set.</summary>
    const int MaxValuesForHoles = 256;

    public static Codec Codec => Codec.Of<Membership>(
        "flatzinc.membership",
        (writer, rule) => rule.Write(writer),
        reader => new(reader.Part<IntVar>(), IntSet.Union([.. reader.List(() => ReadRange(reader))])));

    public override bool IsSatisfiedBy(Solution solution) =>
        solution[variable] is var value && Array.Exists(set.Ranges, range => range.Min <= value && value <= range.Max);

    public override Constraint Negate() => new Membership(variable, IntSet.Union([.. Gaps()]));

    public override Constraint Restate(Excerpt excerpt) => new Membership(excerpt.Of(variable), set);

    public override void Post(Setup setup)
    {
        var makesHoles = setup.Size(variable) <= MaxValuesForHoles;
        foreach (var (min, max) in Gaps())
        {
            setup.AddClause(variable.AtMost(min - 1), variable.AtLeast(max + 1));

            // The bounds see to a gap at either end.
            var isHole = makesHoles && min > setup.Min(variable) && max < setup.Max(variable);
            for (var value = min - 1; isHole && (value = setup.Next(variable, value)) <= max;)
            {
                setup.AddClause(!setup.EqualityLiteral(variable, value));
            }
        }
    }

    static (long, long) ReadRange(ModelReader reader)
    {
        var min = reader.Number();
        return (min, reader.Number(min, long.MaxValue));
    }

    void Write(ModelWriter writer)
    {
        writer.Part(variable);
        writer.List(set.Ranges, range => Array.ForEach([range.Min, range.Max], writer.Number));
    }

    IEnumerable<(long Min, long Max)> Gaps()
    {
        var next = variable.LowerBound;
        foreach (var (min, max) in set.Ranges.Append((variable.UpperBound + 1, variable.UpperBound + 1)))
        {
            if (next < min)
            {
                yield return (next, min - 1);
            }

            next = max + 1;
        }
    }
}
