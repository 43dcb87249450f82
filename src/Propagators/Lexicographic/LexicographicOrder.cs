using CpEngine.Extending;

namespace CpEngine;

/// <summary>One list of values comes no later than another in a dictionary: the first difference decides.</summary>
/// <remarks>A list comes before any longer one that begins with it.</remarks>
public sealed class LexicographicOrder : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="first">The list that comes first.</param>
    /// <param name="second">The list that comes second.</param>
    /// <param name="isStrict">Whether they must differ.</param>
    public LexicographicOrder(IEnumerable<Expr> first, IEnumerable<Expr> second, bool isStrict = false)
        : this(
            isStrict,
            [.. first ?? throw new ArgumentNullException(nameof(first))],
            [.. second ?? throw new ArgumentNullException(nameof(second))])
    {
    }

    LexicographicOrder(bool isStrict, Expr[] first, Expr[] second)
        : base([.. first, .. second]) => (First, Second, IsStrict) = (first, second, isStrict);

    internal Expr[] First { get; }

    internal Expr[] Second { get; }

    internal bool IsStrict { get; }

    internal static Codec Codec => Codec.Of<LexicographicOrder>(
        "lexicographic-order",
        (writer, rule) =>
        {
            writer.Flag(rule.IsStrict);
            writer.List(rule.First, writer.Part);
            writer.List(rule.Second, writer.Part);
        },
        reader => new(reader.Flag(), reader.List(reader.Part<Expr>), reader.List(reader.Part<Expr>)));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution) =>
        Array.ConvertAll(First, part => solution[part]).AsSpan()
            .SequenceCompareTo(Array.ConvertAll(Second, part => solution[part])) < (IsStrict ? 0 : 1);

    /// <inheritdoc/>
    /// <remarks>
    /// Each position has a Boolean for "it decides", and one for "the lists are still tied after it".
    /// </remarks>
    public override void Post(Setup setup)
    {
        var wasTied = setup.Condition;
        using var always = setup.Always();
        foreach (var (left, right) in First.Zip(Second, (left, right) => (setup.View(left), setup.View(right))))
        {
            var (decides, isTied) = (setup.NewBoolean(), setup.NewBoolean());
            setup.AddClause(!wasTied, decides, isTied);
            setup.AddClause(wasTied, !decides);
            setup.AddClause(wasTied, !isTied);
            setup.AddClause(!decides, !isTied);
            Order(wasTied, left, right);
            Order(decides, left + 1, right);
            Order(isTied, right, left);
            wasTied = isTied;
        }

        if (First.Length + (IsStrict ? 1 : 0) > Second.Length)
        {
            setup.AddClause(!wasTied);
        }

        void Order(Literal condition, IntView before, IntView after)
        {
            using var scope = setup.When(condition);
            setup.AddAtMost(before, after);
        }
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        if (First is [IntVar left, ..] && Second is [IntVar right, ..]
            && (left <= right) is { Facts.MayOverflow: false } order)
        {
            description.Implies(order);
        }
    }

    /// <inheritdoc/>
    public override Constraint Negate() => new LexicographicOrder(!IsStrict, Second, First);

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) =>
        new LexicographicOrder(First.Select(excerpt.Of), Second.Select(excerpt.Of), IsStrict);
}
