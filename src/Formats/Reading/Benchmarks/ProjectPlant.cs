using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>
/// Makes a plant of a project whose resources are numbered: first the renewable ones, R1 and on, which are crews, and
/// then the nonrenewable ones, N1 and on, which are budgets.
/// </summary>
internal static class ProjectPlant
{
    public static PlantMode Mode(long duration, ImmutableArray<long> demands, long renewable) => new(
        duration,
        [
            .. demands.Index().Where(demand => demand.Item > 0)
                .Select(demand => new PlantAmount(Name(demand.Index, renewable), demand.Item)),
        ]);

    public static PlantProblem Create(
        IEnumerable<PlantTask> tasks, IEnumerable<PlantLink> links, ImmutableArray<long> limits, long renewable) => new(
        limits.Select((limit, index) => index < renewable
            ? new PlantResource(Name(index, renewable)) { Capacity = limit }
            : new PlantResource(Name(index, renewable)) { Budget = limit }),
        tasks: tasks,
        links: links,
        objective: new() { Makespan = 1 });

    static string Name(int index, long renewable) => index < renewable ? $"R{index + 1}" : $"N{index - renewable + 1}";
}
