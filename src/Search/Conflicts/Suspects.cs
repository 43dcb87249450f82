using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Tree;

namespace CpEngine.Conflicts;

/// <summary>Parts of a model that are proved not to hold together, and among which a minimal set is sought.</summary>
/// <param name="all">The parts, in order.</param>
/// <param name="modelWith">The model with only the given parts.</param>
/// <param name="enforce">Posts a part under a literal, on a state of the model with none.</param>
internal sealed class Suspects<T>(
    List<T> all, Func<List<T>, ModelSnapshot> modelWith, Action<Setup, T, Literal> enforce)
{
    /// <summary>The places of the parts that are left, and of those without which the others have a solution.</summary>
    readonly HashSet<int> kept = [.. Enumerable.Range(0, all.Count)], needed = [];

    public List<T> Kept => Without([]);

    /// <summary>The places of the parts that are left and might yet go, in order.</summary>
    public int[] Undecided => [.. kept.Except(needed).Order()];

    public ModelSnapshot ModelWithout(int[] places) => modelWith(Without(places));

    public void Release(int[] places) => kept.ExceptWith(places);

    /// <summary>
    /// Tries leaving out one part after another, all on one engine state, where an assumption switches each on. A
    /// refutation releases every part outside its core. It ends at the first trial that takes over the given work.
    /// </summary>
    public void ShrinkByCores(StopSignal stop, long trialWork, int seed)
    {
        var switches = new Literal[all.Count];
        var model = WorkerModel.Build(modelWith([]), stop, extend: setup =>
        {
            for (var place = 0; place < all.Count; place++)
            {
                enforce(setup, all[place], switches[place] = setup.NewBoolean());
                setup.Translator.Drain();
            }
        });
        var search = new TreeSearch(model, new(), new(seed));
        var goesOn = Try([]);
        for (var place = all.Count - 1; place >= 0 && goesOn; place--)
        {
            goesOn = !kept.Contains(place) || Try([place]);
        }

        bool Try(int[] omitted)
        {
            search.Assume([.. switches.Select((on, at) => kept.Contains(at) && !omitted.Contains(at) ? on : !on)]);
            var (limit, outcome) = (model.State.Trail.Work + trialWork, Outcome.Restarted);
            while (outcome == Outcome.Restarted)
            {
                outcome = search.Run(limit);
            }

            stop.ThrowIfRaised();
            if (outcome is Outcome.Core or Outcome.Exhausted)
            {
                HashSet<Literal> core = outcome == Outcome.Core ? [.. search.Core!] : [];
                kept.RemoveWhere(place => !core.Contains(switches[place]));
            }
            else if (outcome == Outcome.Solution
                && Checker.Accept(ModelWithout(omitted), search.Solution!.Values) is not null)
            {
                // The search's own check knows nothing of the parts.
                needed.UnionWith(omitted);
            }

            return outcome != Outcome.Paused;
        }
    }

    List<T> Without(int[] places) => [.. kept.Except(places).Order().Select(place => all[place])];
}
