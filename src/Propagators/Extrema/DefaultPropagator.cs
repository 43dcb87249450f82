using CpEngine.Extending;
using CpEngine.Relaxing;

namespace CpEngine.Propagators;

/// <summary>Keeps a result that is an optional variable or its default above the smaller of the two, while the presence is open.</summary>
internal sealed class DefaultPropagator(IntView optional, long fallback, IntView result) : Propagator, IRowSource
{
    public override Priority Priority => Priority.High;

    public override string Name => "Default";

    public static void Post(Setup setup, IntView optional, long fallback, IntView result)
    {
        setup.AddPrecedence(optional, result);
        setup.AddPrecedence(result, optional);
        setup.AddClause(setup.PresenceOf(optional), result.AtLeast(fallback));
        setup.AddClause(setup.PresenceOf(optional), result.AtMost(fallback));
        setup.Add(new DefaultPropagator(optional, fallback, result));
        setup.Add(new DefaultPropagator(-optional, -fallback, -result));
    }

    public override void Attach(Watcher watcher) => watcher.Watch(optional, Change.Min);

    public void AddRows(RowWriter rows) =>
        rows.Add(result, 1).Add(rows.PresenceOf(optional), fallback - rows.Min(optional))
            .AtLeast(fallback, isLazy: true);

    public override bool Propagate(PropagationContext context)
    {
        var least = Math.Min(context.Min(optional), fallback);
        return context.Infer(result.AtLeast(least), optional.AtLeast(least));
    }
}
