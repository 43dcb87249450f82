using CpEngine.Kernel;

namespace CpEngine.Structure;

/// <summary>An equation, and the sum that it says its subject equals.</summary>
internal sealed record Definition(Constraint Equation, LinearForm Value);

/// <summary>Finds the variables that equations compute from others, so that a search need move only the rest.</summary>
internal static class Definitions
{
    /// <summary>
    /// All variables, each after those that it is computed from. A free one has no definition. Where equations go round
    /// in a cycle, the variable that was created first is left free.
    /// </summary>
    public static IEnumerable<(VariableInfo Variable, Definition? Definition)> InOrder(
        VariableInfo[] variables, Constraint[] rules)
    {
        var (equations, uses) = (new List<Equation>(), new List<(int, Equation)>());
        var (isDefined, isSettled) = (new bool[variables.Length + 1], new bool[variables.Length + 1]);
        foreach (var rule in rules)
        {
            if (Formula.ComparisonOf(rule) is { Relation: Relation.Equal } comparison
                && SubjectOf(comparison) is { } subject)
            {
                var others = NodeWalk.Variables(comparison).FindAll(variable => variable != subject);
                equations.Add(new(subject, rule, comparison) { Waiting = others.Count });
                others.ForEach(other => uses.Add((other.Index, equations[^1])));
                isDefined[subject.Index] = true;
            }
        }

        var users = new Rows<Equation>(variables.Length + 1, uses);
        var ready = new Queue<(VariableInfo Variable, Definition? Definition)>();
        foreach (var free in variables.OrderBy(variable => isDefined[variable.Index]))
        {
            for (ready.Enqueue((free, null)); ready.TryDequeue(out var next);)
            {
                StopSignal.PollCurrent();
                if (!isSettled[next.Variable.Index])
                {
                    isSettled[next.Variable.Index] = true;
                    Release(next.Variable);
                    yield return next;
                }
            }
        }

        void Release(VariableInfo settled)
        {
            foreach (var equation in users[settled.Index])
            {
                if (--equation.Waiting == 0)
                {
                    ready.Enqueue((equation.Subject, equation.Solved()));
                }
            }
        }
    }

    /// <summary>
    /// What an equation can be about: its widest plain variables, if their weight is ±1. Solving it for another would
    /// swap a part for the whole.
    /// </summary>
    public static IEnumerable<IntVar> Subjects(LinearForm equation, Func<Expr, (long Min, long Max)> boundsOf)
    {
        var plain = equation.Terms.FindAll(term => term.Atom is IntVar);
        var widest = plain.Count == 0 ? 0 : plain.Max(term => Width(term.Atom));
        return plain.Where(term => term is (IntVar { Info: not null }, 1 or -1) && Width(term.Atom) == widest)
            .Select(term => (IntVar)term.Atom);

        Int128 Width(Expr atom) => boundsOf(atom) is var (min, max) ? (Int128)max - min : 0;
    }

    /// <summary>The last such variable, if it occurs only once, and is not one Boolean among others.</summary>
    static VariableInfo? SubjectOf(Comparison equation)
    {
        if (equation.Left.IsOptional || equation.Right.IsOptional)
        {
            return null;
        }

        var form = equation.Normalize().Form;
        var last = Subjects(form, atom => (atom.LowerBound, atom.UpperBound)).MaxBy(subject => subject.View.Variable);
        return last is { Info: { } subject }
            && (subject.Max - subject.Min > 1 || form.Terms.Count(term => term.Atom is IntVar) == 1)
            && form.Terms.TrueForAll(term => term.Atom is IntVar || !NodeWalk.Variables(term.Atom).Contains(subject))
                ? subject
                : null;
    }

    sealed record Equation(VariableInfo Subject, Constraint Rule, Comparison Comparison)
    {
        public int Waiting { get; set; }

        public Definition Solved()
        {
            var form = Comparison.Normalize().Form;
            var sign = -form.Terms.Find(term => IsSubject(term.Atom)).Weight;
            var others =
                form.Terms.Where(term => !IsSubject(term.Atom)).Select(term => (term.Atom, sign * term.Weight));
            return new(Rule, LinearForm.Of([.. others], sign * form.Constant));
        }

        bool IsSubject(Expr atom) => atom is IntVar variable && variable.Info == Subject;
    }
}
