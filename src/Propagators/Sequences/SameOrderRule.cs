using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine.Propagators;

/// <summary>Any two jobs run in the same order on all of the machines on which both take part.</summary>
internal sealed class SameOrderRule(Lineup[] machines) : Constraint(machines.SelectMany(machine => machine.Tasks))
{
    int JobCount => machines.Length == 0 ? 0 : machines[0].Tasks.Length;

    Lineup[] Machines => machines;

    internal static Codec Codec => Codec.Of<SameOrderRule>(
        "same-order",
        (writer, rule) => writer.List(rule.Machines, writer.Part),
        reader => reader.List(reader.Part<Lineup>) is var all && all.All(one => one.Depot == all[0].Depot)
            ? new(all)
            : throw new InvalidDataException("Its machines differ in their numbers of tasks."));

    public override bool IsSatisfiedBy(Solution solution)
    {
        var orders = Array.ConvertAll(machines, machine => machine.OrderIn(solution));
        var isOn = new bool[JobCount];
        int[] Among(int[] order, int[] others)
        {
            Array.Clear(isOn);
            Array.ForEach(others, job => isOn[job] = true);
            return Array.FindAll(order, job => isOn[job]);
        }

        return machines.All(machine => solution.Satisfies(machine.Machine))
            && Pairs(orders.All(order => order.Length == JobCount)).All(
                pair => Among(orders[pair.A], orders[pair.B]).SequenceEqual(Among(orders[pair.B], orders[pair.A])));
    }

    public override void Post(Setup setup)
    {
        Array.ForEach(machines, machine => machine.Post(setup));
        var tasks = Array.ConvertAll(machines, machine => machine.Views());
        var takesPart = Array.ConvertAll(machines, machine => machine.TakesPart(setup));
        var orders = Array.ConvertAll(machines, machine => machine.Orders(setup));
        ShareOrders(setup, [.. orders.Zip(takesPart).Where(machine => machine.First is not null)!]);
        foreach (var (a, b) in Pairs(takesPart.All(own => own.All(setup.IsTrue))))
        {
            if (orders[a] is null || orders[b] is null)
            {
                Copy(tasks[a], tasks[b]);
                Copy(tasks[b], tasks[a]);
            }
        }

        void Copy(IntervalView[] source, IntervalView[] target)
        {
            setup.Add(new CopiedOrder(source, target));
            setup.Add(new CopiedOrder(Mirror(source), Mirror(target)));
        }

        static IntervalView[] Mirror(IntervalView[] own) => Array.ConvertAll(own, task => task.Mirror());
    }

    public override void Describe(Description description)
    {
        Array.ForEach(machines, machine => description.Implies(machine.Machine));
        description.Facts.Add(new SameOrderFact(Array.ConvertAll(machines, machine => machine.Tasks)));
        description.IsComplete = true;
    }

    /// <summary>
    /// Two jobs change their order only where they can meet. But a task that may begin to take part is ordered anew
    /// against all others.
    /// </summary>
    public override Constraint Restate(Excerpt excerpt)
    {
        var near = machines.Select(machine => excerpt.Near(machine.Tasks)).ToArray();
        var isLocal = excerpt.IsMet(this) && machines.Zip(near).All(machine => machine.Second
            .Select(job => machine.First.Tasks[job])
            .All(task => excerpt.Of(task).Length.UpperBound == 0
                || (excerpt.Pinned.IsPresent(task) && excerpt.Pinned[task.Length] > 0)));
        int[] jobs = [.. isLocal ? near.SelectMany(own => own).Distinct() : Enumerable.Range(0, JobCount)];

        // Neighbours among these jobs need not be neighbours on the machine, so the setups are left to that.
        return new SameOrderRule(Array.ConvertAll(machines, machine => new Lineup(
            excerpt.Of(machine.Machine), Array.ConvertAll(jobs, job => excerpt.Of(machine.Tasks[job])), null)));
    }

    /// <summary>The machines to compare. If every job is on each, then neighbours in the list will do.</summary>
    IEnumerable<(int A, int B)> Pairs(bool areFull) => Enumerable.Range(0, machines.Length)
        .SelectMany(b => Enumerable.Range(0, b).Skip(areFull ? b - 1 : 0), (b, a) => (a, b));

    /// <summary>Ties the machines' own order literals for each two jobs to one Boolean.</summary>
    void ShareOrders(Setup setup, (Func<int, int, Literal> Before, Literal[] TakesPart)[] small)
    {
        for (var i = 0; small.Length > 1 && i < JobCount; i++)
        {
            setup.ThrowIfStopping();
            for (var j = 0; j < i; j++)
            {
                var sure =
                    Array.FindIndex(small, one => setup.IsTrue(one.TakesPart[i]) && setup.IsTrue(one.TakesPart[j]));
                var isEarlier = sure >= 0 ? small[sure].Before(i, j) : setup.NewBoolean();
                foreach (var (before, takesPart) in small)
                {
                    setup.AddClause(!takesPart[i], !takesPart[j], !isEarlier, before(i, j));
                    setup.AddClause(!takesPart[i], !takesPart[j], isEarlier, before(j, i));
                }
            }
        }
    }
}
