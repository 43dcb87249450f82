using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>Finds the quantity that each variable of the model is.</summary>
/// <remarks>
/// The first of these applies. A variable is (1) a time, a presence or a constant; (2) equal to a sum in which it
/// stands alone on its side; (3) a task's length, unless rules choose that; (4) the truth of what it stands for or
/// implies; (5) the greatest of the sums that it is at least; or else (6) a choice of the search.
/// </remarks>
internal sealed class VariableReader
{
    /// <summary>A length is a choice only if it has no more values than this. A freer one just stretches.</summary>
    const int MostChosenLengths = 1024;

    readonly LinearFacts facts;
    readonly ActivityReader activities;
    readonly EventTable events;
    readonly Dictionary<int, Quantity?> known = [];
    readonly Dictionary<int, IntervalVar> lengths = [];

    /// <summary>By the variable of its start, and of its length.</summary>
    readonly Dictionary<int, SpanFact> spans = [];
    readonly Dictionary<int, Constraint> meanings = [];
    readonly Dictionary<int, List<SumFact>> rows = [];
    readonly HashSet<int> mentioned = [], amounts = [], levels = [], stretching = [], open = [];

    public VariableReader(ModelStructure structure, ActivityReader activities, EventTable events)
    {
        (facts, this.activities, this.events, Compiler) = (structure.Linear, activities, events, new(Of));
        NotePresences();
        Implications = new(structure, events, flag => known.ContainsKey(flag.Info!.Index));
        foreach (var interval in activities.Owners.Keys.Where(interval => interval.Length.Info is not null))
        {
            lengths.TryAdd(RootOf(interval.Length.Info!), interval);
        }

        foreach (var span in activities.Spans)
        {
            spans.TryAdd(span.Whole.Start.Info!.Index, span);
            spans.TryAdd(span.Whole.Length.Info!.Index, span);
        }

        foreach (var resource in structure.StatedResources.Where(resource => !resource.IsSequence))
        {
            levels.Add(activities.Equal[resource.Level.View.Variable]);
            amounts.UnionWith(resource.Demands!.Select(demand => activities.Equal[demand.View.Variable]));
        }

        foreach (var (flag, consequences) in Implications.Consequences)
        {
            if (IsTruthOfConsequences(flag))
            {
                // Of the orders that a flag stands for, one tells whether it holds.
                var all = structure.Pairwise.Orders(flag) ? consequences[0] : Constraint.All(consequences);
                meanings[flag.Info!.Index] = flag.IsNegated ? !all : all;
            }
        }

        structure.Reifications.ToList()
            .ForEach(r => meanings[r.Flag.Info!.Index] = r.Flag.IsNegated ? !r.Meaning : r.Meaning);
        Rows = [.. facts.Sums.Where(row => !row.OnlyTiesAnInterval), .. PlainDifferences()];
        Rows.ForEach(Index);
        if (lengths.Count > 0)
        {
            Array.ForEach(structure.Model.Objectives, objective => Mention(objective.Expression));
        }
    }

    public QuantityCompiler Compiler { get; }

    public Implications Implications { get; }

    /// <summary>The linear rules, other than lags between events.</summary>
    public List<SumFact> Rows { get; }

    /// <summary>The rows that hold by the way in which a variable is computed.</summary>
    public HashSet<SumFact> Definitions { get; } = [];

    /// <summary>The variables of rules 2 and 5, whose bounds remain to be kept.</summary>
    public List<(VariableInfo Variable, Quantity Value)> Defined { get; } = [];

    public List<Choice> Choices { get; } = [];

    /// <summary>Whether a flag, or its opposite, is taken to be true just when all that it implies is.</summary>
    public bool IsTruthOfConsequences(BoolVar flag) => !flag.IsNegated || !Implications.Consequences.ContainsKey(!flag);

    /// <summary>Says what a variable is, before any is read. Null keeps it, and all that reads it, out.</summary>
    public void Declare(VariableInfo variable, Quantity? value) => known[RootOf(variable)] = value;

    /// <summary>The quantity that decides an interval's length, or null if it is fixed or just stretches.</summary>
    public Quantity? LengthRuleOf(IntervalVar interval) =>
        interval.Length.Info is { } info && (mentioned.Contains(RootOf(info)) || known.ContainsKey(RootOf(info)))
        && Compiler.Of(interval.Length) is { } length and not Quantity.Constant
        && !stretching.Contains(RootOf(info))
            ? length
            : null;

    /// <summary>Keeps an interval's length from being taken for a choice: something else decides it.</summary>
    public void Stretch(IntervalVar interval)
    {
        if (interval.Length.Info is { } length && activities.Owners.ContainsKey(interval))
        {
            stretching.Add(RootOf(length));
        }
    }

    int RootOf(VariableInfo variable) => activities.Equal[variable.Index];

    Quantity? Of(VariableInfo variable)
    {
        if (spans.TryGetValue(variable.Index, out var span))
        {
            return Compiler.Nested(variable.Variable, () => OfSpan(span, variable));
        }

        if (events[variable.Index] is { } time)
        {
            return Quantity.Latest.At(time.Event, time.Offset);
        }

        var root = RootOf(variable);
        if (known.TryGetValue(root, out var value) || !open.Add(root))
        {
            return value;
        }

        value = Compiler.Nested(variable.Variable, () => Read(variable, root));
        open.Remove(root);
        return known[root] = value;
    }

    /// <summary>A span starts with its first part, however early its milestone is.</summary>
    Quantity? OfSpan(SpanFact span, VariableInfo variable)
    {
        var whole = span.Whole;
        if (variable != whole.Start.Info)
        {
            return Compiler.Of([(whole.End, 1), (whole.Start, -1)], -whole.Length.Offset);
        }

        var starts = span.Parts.Select(
            part => Compiler.IfPresent(part.Start.Info?.Presence, Compiler.Of(part.Start), Limits.MaxValue));
        Quantity[] known = [.. starts.OfType<Quantity>()];
        return known.Length == 0 ? null : QuantityCompiler.SumOf(
            [(new Quantity.Call(Function.Min, known), 1)], -whole.Start.Offset);
    }

    Quantity? Read(VariableInfo variable, int root)
    {
        var (min, max) = facts.BoundsOf(variable.Variable);
        if (min >= max || variable.Presence is { } presence && facts.IsTrue(!presence))
        {
            return new Quantity.Constant(min);
        }

        if (stretching.Contains(root))
        {
            return EndLessStart(root, lengths[root]);
        }

        if (meanings.TryGetValue(root, out var meaning))
        {
            return Compiler.Truth(meaning);
        }

        var candidates = rows.GetValueOrDefault(root) ?? [];
        if (candidates.Where(row => row.IsEquation).Select(row => Solved(row, root)).FirstOrDefault(v => v is not null)
            is { } equal)
        {
            Defined.Add((variable, equal));
            return equal;
        }

        var isLength = lengths.TryGetValue(root, out var interval);
        if (isLength
            && (!mentioned.Contains(root) || max - min > MostChosenLengths || activities.HasOptions(interval!)))
        {
            return EndLessStart(root, interval!);
        }

        var isAmount = isLength || variable.IsBoolean || levels.Contains(root) || amounts.Contains(root);
        Quantity[] floors = isAmount ? [] : [.. candidates.Select(row => Solved(row, root)).OfType<Quantity>()];
        if (floors.Length > 0)
        {
            Defined.Add((variable, QuantityCompiler.MaxOf([new Quantity.Constant(min), .. floors])));
            return Defined[^1].Value;
        }

        Choices.Add(new(variable, min, max, levels.Contains(root)));
        return new Quantity.Chosen(Choices.Count - 1);
    }

    Quantity EndLessStart(int root, IntervalVar interval)
    {
        stretching.Add(root);
        var (task, sign) = (activities.Owners[interval], interval.Length.IsNegated ? -1 : 1);
        return QuantityCompiler.SumOf(
            [(Quantity.Latest.At(task.End, 0), sign), (Quantity.Latest.At(task.Start, 0), -sign)],
            -sign * interval.Length.Offset);
    }

    /// <summary>What a row says that a variable is, or is at least, unless that depends on the variable.</summary>
    Quantity? Solved(SumFact row, int root)
    {
        var atom = row.Form.Terms.Find(term => term.Atom is IntVar { Info: { } info } && RootOf(info) == root).Atom;
        if (Definitions.Contains(row) || row.Form.Terms.Exists(term => !term.Atom.Equals(atom) && IsOpen(term.Atom)))
        {
            return null;
        }

        var (terms, constant) = NamedSums.Solve(row, atom);
        var value = Compiler.Of(terms, constant);
        value = row.IsEquation ? value : Compiler.WhilePresent(terms.Select(term => term.Atom), value, Lag.Lapsed);
        return value is not null && Definitions.Add(row) ? value : null;

        bool IsOpen(Expr other) => other is IntVar { Info: { } info } && open.Contains(RootOf(info));
    }

    void NotePresences()
    {
        foreach (var task in activities.Tasks)
        {
            foreach (var flag in task.Modes.SelectMany(mode => mode.Flags).Append(task.Presence).Distinct())
            {
                if (flag.Info is { } info && !known.ContainsKey(info.Index))
                {
                    var isOwn = flag.Equals(task.Presence);
                    var holds = new Quantity.InMode(
                        task.Id, Array.ConvertAll(task.Modes, mode => isOwn || mode.Flags.Contains(flag)));
                    known[info.Index] = flag.IsNegated ? QuantityCompiler.SumOf([(holds, -1)], 1) : holds;
                }
            }
        }
    }

    /// <summary>The differences that bind a variable which is no event.</summary>
    IEnumerable<SumFact> PlainDifferences()
    {
        var differences = facts.Differences.Select(lag => (lag, IsEquation: false))
            .Concat(facts.Equalities.Where(lag => lag.Gap != 0 || facts.VariableAt(lag.From) is null
                || facts.VariableAt(lag.To) is null).Select(lag => (lag, IsEquation: true)));
        foreach (var ((from, to, gap), isEquation) in differences)
        {
            if ((events[from] is null || events[to] is null)
                && (isEquation || (facts.VariableAt(to) is not null && !IsMinimum(from))))
            {
                yield return new(LinearForm.Of(facts.AtomAt(from), facts.AtomAt(to)), gap, isEquation);
            }
        }

        bool IsMinimum(int point) => facts.AtomAt(point) is FunctionExpr { Function: Function.Min };
    }

    /// <summary>Lists a row under each variable that stands alone on its side, times and flags aside.</summary>
    void Index(SumFact row)
    {
        var terms = row.Form.Terms;
        foreach (var sign in terms.Count < 2 ? [] : row.IsEquation ? [-1, 1] : (ReadOnlySpan<int>)[-1])
        {
            var alone = terms.FindAll(term => Math.Sign(term.Weight) == sign && term.Atom is not BoolVar
                && (term.Atom is not IntVar variable || events.Of(variable) is null));
            if (alone is [(IntVar { Info: { } info }, 1 or -1)])
            {
                rows.TryAdd(RootOf(info), []);
                rows[RootOf(info)].Add(row);
            }
        }

        if (lengths.Count > 0 && terms is not [(IntVar, _)])
        {
            terms.ForEach(term => Mention(term.Atom));
        }
    }

    void Mention(Expr expression)
    {
        if (expression is not BoolVar)
        {
            mentioned.UnionWith(NodeWalk.Variables(expression).Select(RootOf));
        }
    }
}
