using CpEngine.Extending;
using CpEngine.Testing;

namespace CpEngine.Tests.Engine;

/// <summary>A user's own filtering of values between the bounds.</summary>
public class HoleFilteringTests
{
    [Fact]
    public void A_filter_that_wakes_on_any_removal_reaches_domain_consistency()
    {
        PropagatorLaws.All(Drawn).VerifySeeded(300);
        PropagatorLaws.Reaches(Consistency.Domain, Drawn).VerifySeeded();

        static Constraint Drawn(Draw draw) => new SameValue(draw.Variable(), draw.Variable());
    }

    sealed class SameValue(IntVar a, IntVar b) : FilteringConstraint(a, b)
    {
        protected override Change WakesOn => Change.Domain;

        public override bool IsSatisfiedBy(Solution solution) => solution[a] == solution[b];

        protected override bool Filter(PropagationContext context) => KeepShared(context, a, b) && KeepShared(context, b, a);

        static bool KeepShared(PropagationContext context, IntVar variable, IntVar other)
        {
            for (var value = context.Min(variable); value <= context.Max(variable); value++)
            {
                if (!context.Contains(other, value) && !context.Remove(variable, value))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
