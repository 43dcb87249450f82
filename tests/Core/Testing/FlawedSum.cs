using CpEngine.Extending;

namespace CpEngine.Tests.Testing;

public enum Flaw
{
    None,
    PrunesTooMuch,
    ForgetsToFail,
    MissesAWatch,
    ClaimsIdempotence,
    KeepsUntrailedState,
    OmitsAPremise,
    CitesAFalsePremise,
    SpendsSlackTwice,
    PrunesNothing,
    IgnoresItsCondition,
    Throws,
}

/// <summary>x + y ≤ z, with one deliberate mistake.</summary>
sealed class FlawedSum(IntVar x, IntVar y, IntVar z, Flaw flaw) : Constraint(x, y, z)
{
    public override bool IsSatisfiedBy(Solution solution) => solution[x] + solution[y] <= solution[z];

    public override void Post(Setup setup)
    {
        using var scope = flaw == Flaw.IgnoresItsCondition ? setup.Always() : setup.When(Literal.True);
        setup.Add(new Filter([x, y, -z], flaw));
    }

    sealed class Filter(IntView[] terms, Flaw flaw) : Propagator
    {
        long greatestSum = long.MinValue;

        public override bool IsIdempotent => flaw == Flaw.ClaimsIdempotence;

        public override void Attach(Watcher watcher)
        {
            foreach (var term in terms.Skip(flaw == Flaw.MissesAWatch ? 1 : 0))
            {
                watcher.Watch(term, flaw == Flaw.ClaimsIdempotence ? Change.Bounds : Change.Min);
            }
        }

        public override bool Propagate(PropagationContext context)
        {
            var sum = terms.Sum(context.Min);
            if (flaw == Flaw.Throws && sum == 0)
            {
                throw new NotSupportedException("A tight sum.");
            }

            if (flaw == Flaw.KeepsUntrailedState && sum <= greatestSum)
            {
                return true;
            }

            if (sum > 0)
            {
                return flaw == Flaw.ForgetsToFail || context.InferLazily(Literal.False, -1);
            }

            greatestSum = sum;
            for (var i = 0; i < terms.Length && flaw != Flaw.PrunesNothing; i++)
            {
                var max = context.Min(terms[i]) - sum - (flaw == Flaw.PrunesTooMuch && sum == -2 ? 1 : 0);
                var isLast = flaw == Flaw.ClaimsIdempotence && max < context.Max(terms[i]);
                if (!context.InferLazily(terms[i].AtMost(max), i))
                {
                    return false;
                }

                if (isLast)
                {
                    break;
                }
            }

            return true;
        }

        public override void Explain(Literal literal, int note, ExplanationContext context)
        {
            for (var i = flaw == Flaw.OmitsAPremise ? 1 : 0; i < terms.Length; i++)
            {
                if (i != note)
                {
                    context.Add(terms[i].AtLeast(context.Min(terms[i]) + Error(note, context)));
                }
            }
        }

        long Error(int note, ExplanationContext context) => flaw switch
        {
            Flaw.CitesAFalsePremise => 1,

            // It spends the slack of a weaker bound on both premises, so it is right only for the bound that was set.
            Flaw.SpendsSlackTwice when note >= 0 => context.BoundOf(-terms[note]) + context.Min(terms[note]) - terms.Sum(context.Min),
            _ => 0,
        };
    }
}
