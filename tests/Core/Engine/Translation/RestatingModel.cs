using System.Diagnostics.CodeAnalysis;
using CpEngine.Testing;
using CpEngine.Testing.Cases;
using CpEngine.Testing.Checks;
using FsCheck;

namespace CpEngine.Tests.Translation;

/// <summary>A small random model in which variables restate each other, as presolve likes to find them.</summary>
sealed class RestatingModel
{
    readonly Draw draw;
    readonly IntVar[] numbers;
    readonly BoolVar[] flags;
    readonly IntVar[] all;

    public RestatingModel(Draw draw)
    {
        this.draw = draw;
        numbers = [Model.NewIntVar("wide", -1, 7), .. draw.Variables(1, 2, min: 0, max: 3)];
        flags = [.. Enumerable.Range(0, 4).Select(i => Model.NewBoolVar($"flag{i}"))];
        IntVar[] optional =
            draw.Number(0, 3) == 3 ? [Model.NewInterval("task", 1, deadline: 2, presence: Flag()).Start] : [];
        all = [.. numbers, .. flags, .. optional];
        draw.Many(2, 5, () => Model.Add(Rule()));
        Model.Minimize(WeightedFlags() + draw.Sum(numbers));
    }

    public Model Model => draw.Model;

    /// <summary>The property that a check, which returns what is wrong or null, passes on every such model.</summary>
    public static Property ForAll(Func<Model, int, string> check) =>
        PropagatorLaws.ForAll(draw => _ = new RestatingModel(draw), isAlwaysPlain: true, instance =>
        {
            var drawn = new RestatingModel(new Draw(new ChoiceSequence(instance.Case.Choices, instance.Case.Seed)));
            return check(drawn.Model, instance.Case.Seed) is { } fault ? new Breach("Soundness", fault, null) : null;
        });

    BoolVar Flag() => draw.Flag() ? !draw.Pick(flags) : draw.Pick(flags);

    [SuppressMessage("Performance", "CA1859", Justification = "Only one of the three results is a Boolean.")]
    IntVar Number() =>
        draw.Flag() ? draw.Pick(numbers) + draw.Number(-1, 1) : draw.Flag() ? -draw.Pick(numbers) + 3 : Flag();

    Expr WeightedFlags() => Expr.Sum(flags.Select(flag => draw.Number(-3, 3) * flag));

    /// <summary>Few enough that the same one, or its opposite, often comes twice.</summary>
    Constraint Atom() => draw.Pick("value", "order", "sum", "flag", "any") switch
    {
        "value" => draw.Compare(draw.Pick(numbers), draw.Number(0, 3)),
        "order" => draw.Flag() ? draw.Compare(numbers[0], numbers[1]) : draw.Compare(numbers[1] - numbers[0], 0),
        "sum" => draw.Compare(draw.Pick(1, 2, -2) * numbers[1], draw.Number(-1, 2)),
        "flag" => Flag(),
        _ => draw.Comparison(all),
    };

    Constraint Rule() =>
        draw.Pick("name", "equal", "one", "weights", "name", "clause", "big", "function", "index", "distinct") switch
        {
            "name" => Flag() == (draw.Flag() ? !Atom() : Atom()).AsExpr(),
            "equal" => draw.Flag() ? Number() == Number()
                : draw.Flag() ? Number() != Number()
                : Number() + Number() == 2,
            "one" => draw.Compare(Expr.Sum(flags.Skip((int)draw.Number(0, 2))), draw.Pick(1, 1, 2)),
            "weights" => draw.Compare(WeightedFlags(), draw.Flag() ? Number() : draw.Number(-2, 2))
                .OnlyIf(draw.Flag() ? Flag() : BoolVar.True),
            "clause" => Constraint.Any(draw.Many(2, 3, () => draw.Formula(Atom, depth: 1))),
            "big" => draw.Sum(all) <= draw.Pick(all) + (draw.Pick(4, 30) * Flag()),
            "function" => Number() == Function(),
            "index" => numbers[0] == (draw.Pick(2, 4) * Number()) + Number(),
            _ => new AllDifferent([Number(), Number(), Number()], draw.Pick(Enum.GetValues<AllDifferentStrength>())),
        };

    Expr Function() => draw.Pick("table", "element", "product", "greatest") switch
    {
        "table" => Expr.Element(draw.Many(3, 8, () => draw.Number(-1, 7)), Number()),
        "element" => Expr.Element([Number(), 2, Number()], Number()),
        "product" => Flag() * Number(),
        _ => Expr.Max(Flag(), Number()),
    };
}
