using CpEngine.Kernel;

namespace CpEngine.Structure;

/// <summary>Sorts the comparisons that bind into <see cref="LinearFacts"/>.</summary>
internal sealed class LinearReader(ModelStructure structure, StopSignal stop)
{
    readonly ModelSnapshot model = structure.Model;
    readonly Points points = new(structure.Model.Variables, structure.Rules.Count);
    readonly List<Difference> equalities = [];
    readonly List<SumFact> sums = [];
    readonly List<BoolVar[]> exactlyOnes = [];

    /// <summary>The intervals of variable length, by the index of the variable that is their start.</summary>
    readonly Dictionary<int, IntervalVar> elastic = [];

    /// <summary>Call it once.</summary>
    public LinearFacts Read(List<Comparison> comparisons)
    {
        IndexElasticIntervals();
        comparisons.ForEach(ReadComparison);
        ReadLengths();
        VariableLags.Read(model, points, equalities, sums);
        ReadSpans();
        ReadSelectors();
        var names = new NamedSums(structure, points, equalities, sums);
        var cost = model.Objectives is [var first, ..] ? names.CostOf(first) : null;
        foreach (var term in cost?.Terms.Where(term => term.Weight > 0) ?? [])
        {
            points.Add(term.Atom);
        }

        return new(model, points)
        {
            Equalities = equalities,
            Sums = sums,
            ExactlyOnes = exactlyOnes,
            Names = names,
            Cost = cost,
        };
    }

    /// <summary>Whether a variable of an optional interval cancels out, so that the form hides when it binds.</summary>
    static bool HasLostCondition(Comparison comparison, LinearForm form)
    {
        if (comparison is { Left.IsOptional: false, Right.IsOptional: false } or { Left: IntVar, Right: IntVar })
        {
            return false;
        }

        var kept = form.Terms.Select(term => (term.Atom as IntVar)?.Info).ToHashSet();
        return NodeWalk.PostOrder(comparison, node => node is Expr { IsOptional: true })
            .Exists(node => node is IntVar variable && !kept.Contains(variable.Info));
    }

    /// <summary>
    /// Divides terms of one magnitude by it, which turns <c>60 * a &lt;= 60 * b</c> into a difference.
    /// </summary>
    static (LinearForm Form, long Slack) InLowestTerms(LinearForm form, long slack, bool isEquation)
    {
        var factor = Math.Abs(form.Terms[0].Weight);
        if (factor == 1 || !form.Terms.TrueForAll(term => Math.Abs(term.Weight) == factor))
        {
            return (form, slack);
        }

        var (quotient, remainder) = Math.DivRem(form.Constant + slack, factor);
        var terms = form.Terms.ConvertAll(term => (term.Atom, term.Weight / factor));
        return isEquation && remainder != 0
            ? (form, slack)
            : (LinearForm.Of(terms, quotient + (remainder > 0 ? 1 : 0)), 0);
    }

    /// <summary>
    /// By how much the variable of an interval's length exceeds that of its end less that of its start.
    /// </summary>
    static long ShiftOf(IntervalVar interval) => interval.End.Offset - interval.Start.Offset - interval.Length.Offset;

    void IndexElasticIntervals()
    {
        foreach (var interval in structure.ElasticIntervals)
        {
            if (interval is { Start: { Info: { } start, IsNegated: false }, End.Info: not null })
            {
                elastic[start.Index] = interval;
            }
        }
    }

    /// <summary>A lag between a task's own start and end bounds its length, and the length is such a lag.</summary>
    void ReadLengths()
    {
        if (elastic.Count > 0)
        {
            points.Differences.ForEach(difference => BoundLength(difference, isEquation: false));
            equalities.ForEach(equality => BoundLength(equality, isEquation: true));
        }

        foreach (var interval in structure.ElasticIntervals)
        {
            ReadLag(interval.Start, interval.End, points.BoundsOf(interval.Length).Min);
        }
    }

    void BoundLength(Difference lag, bool isEquation)
    {
        ReadOnlySpan<(int Start, int End, int Sign)> readings = [(lag.From, lag.To, -1), (lag.To, lag.From, 1)];
        foreach (var (start, end, sign) in readings)
        {
            if (elastic.GetValueOrDefault(start) is { IsOptional: false, Length.IsNegated: false } task
                && task.End.Info!.Index == end)
            {
                ReadBound(task.Length.Info!.Index, sign, lag.Gap - (sign * ShiftOf(task)), isEquation);
            }
        }
    }

    void ReadSpans()
    {
        foreach (var (whole, parts) in structure.Spans)
        {
            foreach (var part in parts)
            {
                ReadLag(whole.Start, part.Start, 0);
                ReadLag(part.End, whole.End, 0);
            }
        }
    }

    /// <summary>
    /// Boolean variables that stand for all the values of one variable are a set of which one is true.
    /// </summary>
    void ReadSelectors()
    {
        var selectors = new Dictionary<VariableInfo, Dictionary<long, BoolVar>>();
        foreach (var (flag, meaning) in structure.Reifications)
        {
            stop.Poll();
            if (meaning is Comparison { Relation: Relation.Equal, Left.IsOptional: false, Right.IsOptional: false }
                equation
                && equation.Normalize().Form is { Terms: [(IntVar { Info: { } info }, (1 or -1) and var sign)] } form
                && info.Allows(-form.Constant * sign))
            {
                selectors.TryAdd(info, []);
                selectors[info][-form.Constant * sign] = flag;
            }
        }

        foreach (var (variable, flags) in selectors)
        {
            if (flags.Count > variable.Max - variable.Min || flags.Count == variable.Values?.Length)
            {
                exactlyOnes.Add([.. flags.Values]);
            }
        }
    }

    void ReadLag(IntVar from, IntVar to, long gap)
    {
        var form = LinearForm.Of(from, to);
        TryReadSimple(form, form.Constant + gap, isEquation: false);
    }

    void ReadComparison(Comparison comparison)
    {
        stop.Poll();
        if (TryReadPrecedence(comparison))
        {
            return;
        }

        var (form, slack) = comparison.Normalize();
        if (comparison.Relation == Relation.Different || form.Terms.Count == 0 || HasLostCondition(comparison, form))
        {
            return;
        }

        var isEquation = comparison.Relation == Relation.Equal;
        (form, slack) = InLowestTerms(form, slack, isEquation);
        var simple = form.Terms.Count == 3 ? WithEnds(form) : form;
        if (TryReadSimple(simple, simple.Constant + slack, isEquation))
        {
            return;
        }

        if (isEquation && form.Constant is 1 or -1
            && form.Terms.TrueForAll(term => term.Atom is BoolVar && term.Weight == -form.Constant))
        {
            exactlyOnes.Add([.. form.Terms.Select(term => (BoolVar)term.Atom)]);
        }

        sums.Add(new(form, slack, isEquation));
    }

    /// <summary>Most of a large model compares two times, which needs no linear form.</summary>
    bool TryReadPrecedence(Comparison comparison)
    {
        if (comparison is not { Left: IntVar left, Right: IntVar right, Relation: not Relation.Different and var kind }
            || !IsTime(left) || !IsTime(right) || left.Index == right.Index)
        {
            return false;
        }

        var (from, to) = kind is Relation.AtLeast or Relation.Above ? (right, left) : (left, right);
        var gap = from.Offset - to.Offset + (kind is Relation.Below or Relation.Above ? 1 : 0);
        (kind == Relation.Equal ? equalities : points.Differences).Add(new(from.Index, to.Index, gap));
        return true;

        static bool IsTime(IntVar side) => side is { IsNegated: false, Info.IsBoolean: false };
    }

    /// <summary>
    /// Notes a bound or a difference. Returns whether it was a difference: a bound is kept as a sum too.
    /// </summary>
    bool TryReadSimple(LinearForm form, long constant, bool isEquation)
    {
        if (form.Terms is [(var only, (1 or -1) and var sign)])
        {
            ReadBound(only is IntVar { Info: { } info } ? info.Index : points.Add(only), sign, constant, isEquation);
        }
        else if (form.AsDifference() is var (low, high) && points.Add(low) is >= 0 and var from
            && points.Add(high) is >= 0 and var to)
        {
            (isEquation ? equalities : points.Differences).Add(new(from, to, constant));
            return true;
        }

        return false;
    }

    void ReadBound(int point, long sign, long constant, bool isEquation)
    {
        if (point >= 0 && (isEquation || sign > 0))
        {
            points.Max[point] = Math.Min(points.Max[point], -sign * constant);
        }

        if (point >= 0 && (isEquation || sign < 0))
        {
            points.Min[point] = Math.Max(points.Min[point], -sign * constant);
        }
    }

    /// <summary>The form with an interval's start plus its length replaced by its end.</summary>
    LinearForm WithEnds(LinearForm form)
    {
        foreach (var (atom, weight) in form.Terms)
        {
            if (atom is not IntVar { Info: { } start } || !elastic.TryGetValue(start.Index, out var interval))
            {
                continue;
            }

            var (length, end) = (interval.Length.Info!.Variable, interval.End.Info!.Variable);
            var rest = form.Terms.FindAll(
                term => term.Weight != weight || !(term.Atom.Equals(atom) || term.Atom.Equals(length)));
            if (!interval.Length.IsNegated && rest is [var other] && !other.Atom.Equals(end))
            {
                return LinearForm.Of([(end, weight), other], form.Constant + (weight * ShiftOf(interval)));
            }
        }

        return form;
    }
}
