using CpEngine;
using static OverTime.Case;

namespace OverTime;

/// <summary>Ten machines that are busy two thirds of the time, under an hourly price of energy.</summary>
static class Tariffs
{
    const int Machines = 10;

    /// <remarks>The greedy pass takes the hungriest task first, and gives each its cheapest free start.</remarks>
    public static Case Create(int size)
    {
        var (model, random) = (new Model(), new Random(1));
        var hours = (3 * size / Machines / 2) + 6;
        var price = Hourly(hours, random);
        var tasks = Enumerable.Range(0, size).Select(i => (
            Task: model.NewInterval($"t{i}", random.Next(20, 100) * Minute, Now, Now + (hours * Hour)),
            Power: random.Next(1, 10))).ToArray();
        model.Minimize(Expr.Sum(tasks.Select(use => use.Power * price.SumOver(use.Task))));

        var (greedy, cost) = (new Assignment(model), 0L);
        foreach (var machine in tasks.Chunk(size / Machines))
        {
            model.AddNoOverlap(machine.Select(use => use.Task));
            List<(long From, long Until)> gaps = [(Now, Now + (hours * Hour))];
            foreach (var (task, power) in machine.OrderByDescending(use => (use.Power, use.Task.Length.LowerBound)))
            {
                var length = task.Length.LowerBound;
                var (bill, start, gap) = gaps.SelectMany(
                    gap => Corners(gap, length), (gap, start) => (Bill(price, start, length), start, gap)).Min();
                gaps.Remove(gap);
                gaps.AddRange([(gap.From, start), (start + length, gap.Until)]);
                greedy.Place(task, start);
                cost += power * bill;
            }
        }

        return new(model, greedy, cost);
    }

    public static StepFunction Hourly(int hours, Random random) => StepFunction.Of(Enumerable.Range(0, hours)
        .Select(hour => (Now + (hour * Hour), (hour % 24 is >= 7 and < 21 ? 20L : 8) + random.Next(10))));

    public static long Bill(StepFunction price, long start, long length)
    {
        var bill = 0L;
        for (var hour = start / Hour * Hour; hour < start + length; hour += Hour)
        {
            bill += price[hour] * (Math.Min(hour + Hour, start + length) - Math.Max(hour, start));
        }

        return bill;
    }

    static IEnumerable<long> Corners((long From, long Until) gap, long length) =>
        Enumerable.Range(0, (int)((gap.Until - gap.From) / Hour) + 2).Select(i => ((gap.From / Hour) + i) * Hour)
            .SelectMany(hour => new[] { hour, hour - length }).Concat([gap.From, gap.Until - length])
            .Where(start => start >= gap.From && start + length <= gap.Until);
}
