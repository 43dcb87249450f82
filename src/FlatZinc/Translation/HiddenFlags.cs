using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>
/// Gives the model back its formulas. FlatZinc has a Boolean for each part of one. Where nobody sees its value, the
/// part itself takes its place, or at least it is tied to the part only in the direction in which it is used.
/// </summary>
/// <remarks>
/// The polarities (Plaisted and Greenbaum, 1986) are handed down from the constraints that bind. The solutions stay the
/// same in all variables that are printed, optimised or searched on.
/// </remarks>
internal sealed class HiddenFlags
{
    const int None = -1;

    readonly Document document;
    readonly Aliases aliases;
    readonly Signature[] signatures;

    /// <summary>By root.</summary>
    readonly Flag[] flags;

    readonly List<(int Root, Polarity Polarity, bool IsNumber)> uses = [];
    readonly Stack<int> ready = new();

    public HiddenFlags(Document document, Aliases aliases, VariableTable variables, bool[] isAbsorbed)
    {
        (this.document, this.aliases) = (document, aliases);
        (signatures, Forms) = (new Signature[isAbsorbed.Length], new Form[isAbsorbed.Length]);
        flags = new Flag[document.Variables.Count];
        foreach (ref var flag in flags.AsSpan())
        {
            flag.Definition = None;
        }

        FindDefinitions(isAbsorbed);
        var elsewhere = Occurrences.Elsewhere(document);
        for (var variable = 0; variable < flags.Length; variable++)
        {
            if (elsewhere[variable] > 0 || variables.IsSettled(variable))
            {
                flags[aliases.Of(variable).Root].Definition = None;
            }
        }

        for (var i = 0; i < isAbsorbed.Length; i++)
        {
            if (!isAbsorbed[i])
            {
                Read(i);
            }
        }

        for (var root = 0; root < flags.Length; root++)
        {
            if (flags[root] is { Definition: not None, Waiting: 0 })
            {
                ready.Push(root);
            }
        }

        // Flags that define each other in a circle never get ready, and stay as they are.
        while (ready.TryPop(out var root))
        {
            Decide(root);
        }

        Inlined.Reverse();
    }

    [Flags]
    enum Polarity : byte
    {
        /// <summary>Being true can only help.</summary>
        Positive = 1,

        Negative = 2,
        Both = Positive | Negative,
    }

    /// <summary>By constraint: the form in which to post it.</summary>
    public Form[] Forms { get; }

    /// <summary>The constraints that take the places of their Booleans. Each comes after those that it uses.</summary>
    public List<int> Inlined { get; } = [];

    public Signature SignatureOf(int constraint) => signatures[constraint];

    public bool IsInlined(int variable) => flags[aliases.Of(variable).Root].IsInlined;

    static Polarity Turn(Polarity polarity, bool isNegated) =>
        isNegated && (polarity is Polarity.Positive or Polarity.Negative) ? polarity ^ Polarity.Both : polarity;

    /// <summary>
    /// A flag's definition is the first call that reifies into it, or else the first that it implies.
    /// </summary>
    void FindDefinitions(bool[] isAbsorbed)
    {
        var known = new Dictionary<string, Signature>(StringComparer.Ordinal);
        for (var i = 0; i < isAbsorbed.Length; i++)
        {
            var item = document.Constraints[i];
            signatures[i] = known.GetValueOrDefault(item.Predicate) ?? (known[item.Predicate] = new(item.Predicate));
            Forms[i] = signatures[i].FormOf(item);
            if (!isAbsorbed[i] && signatures[i].IsFormula && TruthOf(i) is { Root: var root })
            {
                ref var definition = ref flags[root].Definition;
                var isBetter = definition == None || (Forms[i] == Form.Reified && Forms[definition] != Form.Reified);
                definition = isBetter ? i : definition;
            }
        }
    }

    Alias? TruthOf(int constraint) =>
        Forms[constraint] != Form.Plain
            && document.Constraints[constraint].Arguments is [.., { Kind: TermKind.Variable } last]
        && document.IsBool(last)
            ? aliases.Of(last.Value)
            : null;

    /// <summary>
    /// A constraint that binds gives its polarities at once. A definition has to wait for its flag's.
    /// </summary>
    void Read(int constraint)
    {
        var (truth, form) = (TruthOf(constraint), Forms[constraint]);
        if (truth is { Root: var defined } && flags[defined].Definition == constraint)
        {
            ListUses(constraint, Polarity.Both);
            foreach (var (root, _, _) in uses)
            {
                flags[root].Waiting++;
            }

            return;
        }

        ListUses(constraint, form != Form.Reified ? Polarity.Positive
            : document.Constraints[constraint].Arguments is not [.., { Kind: TermKind.Bool } constant] ? Polarity.Both
            : Turn(Polarity.Positive, isNegated: constant.Value == 0));
        if (truth is { } alias)
        {
            var isCondition = form == Form.HalfReified;
            uses.Add((alias.Root, isCondition ? Turn(Polarity.Negative, alias.Sign < 0) : Polarity.Both, !isCondition));
        }

        CountUses(wereWaiting: false);
    }

    void Decide(int root)
    {
        ref var flag = ref flags[root];
        var (constraint, form) = (flag.Definition, Forms[flag.Definition]);
        var polarity = Turn(flag.Polarity, TruthOf(constraint)!.Value.Sign < 0);
        var (mayEqual, isLiteral) =
            (form == Form.Reified || (polarity & Polarity.Negative) == 0, IsLiteral(constraint));
        flag.IsInlined = mayEqual && !flag.IsNumber && (isLiteral || (flag.Uses <= 1 && polarity != Polarity.Both));
        if (flag.IsInlined)
        {
            Inlined.Add(constraint);
        }
        else
        {
            // The engine has both directions of a literal for nothing.
            form = Forms[constraint] = !mayEqual ? form
                : isLiteral || polarity == Polarity.Both ? Form.Reified
                : polarity == Polarity.Negative ? Form.Converse
                : Form.HalfReified;
            polarity = form == Form.Reified ? Polarity.Both : Turn(Polarity.Positive, form == Form.Converse);
        }

        ListUses(constraint, polarity);
        CountUses(wereWaiting: true);
    }

    /// <summary>Whether a call compares one variable with a constant.</summary>
    bool IsLiteral(int constraint) => document.Constraints[constraint].Arguments switch
    {
        [var left, var right, _] when signatures[constraint].IsComparison => left.IsConstant || right.IsConstant,
        [_, { Kind: TermKind.Array, Items.Length: 1 }, { IsConstant: true }, _] => signatures[constraint].IsSum,
        _ => false,
    };

    void CountUses(bool wereWaiting)
    {
        foreach (var (root, polarity, isNumber) in uses)
        {
            ref var flag = ref flags[root];
            (flag.Polarity, flag.IsNumber) = (flag.Polarity | polarity, flag.IsNumber || isNumber);
            flag.Uses++;
            if (wereWaiting && --flag.Waiting == 0)
            {
                ready.Push(root);
            }
        }
    }

    /// <summary>Lists the flags with definitions among a call's arguments, other than its truth.</summary>
    void ListUses(int constraint, Polarity context)
    {
        uses.Clear();
        var (signature, arguments) = (signatures[constraint], document.Constraints[constraint].Arguments);
        var weights =
            signature.Stem == "int_lin_le" && arguments is [{ Kind: TermKind.Array } first, ..] ? first.Items : [];
        var count = arguments.Length - (TruthOf(constraint) is null ? 0 : 1);
        for (var place = 0; place < count; place++)
        {
            var terms = arguments[place].Kind == TermKind.Array ? arguments[place].Items : arguments.AsSpan(place, 1);
            for (var i = 0; i < terms.Length; i++)
            {
                if (terms[i].Kind != TermKind.Variable
                    || aliases.Of(terms[i].Value) is var (root, sign, _) && flags[root].Definition == None)
                {
                    continue;
                }

                uses.Add(signature.Connective?.AreNegated is { } areNegated && place < areNegated.Length
                    ? (root, Turn(context, areNegated[place] != sign < 0), false)
                    : place == 1 && i < weights.Length ? (root, Turn(context, weights[i].Value > 0 != sign < 0), true)
                    : (root, Polarity.Both, true));
            }
        }
    }

    struct Flag
    {
        /// <summary>The constraint that says what it stands for, if it is hidden and there is one.</summary>
        public int Definition;

        /// <summary>Its uses in the definitions that have yet to be decided.</summary>
        public int Waiting;

        public int Uses;
        public Polarity Polarity;

        /// <summary>Whether it is used where no formula can stand.</summary>
        public bool IsNumber;

        public bool IsInlined;
    }
}
