namespace CpEngine.Models.Tests;

/// <summary>Draws tiny plants that mix all the rules. Every task must end by <see cref="Horizon"/>.</summary>
sealed class RandomPlants(int seed)
{
    public const int Horizon = 8;

    static readonly string[] Families = ["red", "blue", ""];

    readonly Random random = new(seed);

    public PlantProblem Next()
    {
        while (true)
        {
            try
            {
                return Draw();
            }
            catch (InvalidProblemException)
            {
                // A cycle, a task that fits nowhere, or the like: draw again.
            }
        }
    }

    bool Chance(int oneIn) => random.Next(oneIn) == 0;

    T[] Maybe<T>(int oneIn, params T[] items) => Chance(oneIn) ? items : [];

    PlantProblem Draw()
    {
        PlantTask[] tasks = [.. Enumerable.Range(0, 3).Select(Task)];
        return new(
            [
                Machine("m0"),
                Machine("m1"),
                Timed(new("crew")
                {
                    Capacity = random.Next(1, 3),
                    CapacityChanges =
                        [.. Maybe<TimedValue>(3, new(random.Next(1, 4), random.Next(3)), new(5, random.Next(3)))],
                    IsFreedInPauses = Chance(2),
                }),
                Timed(new("oven") { BatchCapacity = 2 }),
                new("money") { Budget = 1.5m },
                new("steel")
                {
                    Stock = random.Next(3),
                    Deliveries = [.. Maybe<TimedValue>(2, new TimedValue(random.Next(5), 1))],
                },
            ],
            tasks.Select(task => task.Job).Distinct().Select(Job),
            tasks,
            Enumerable.Range(0, random.Next(3)).Select(_ => Link(random.Next(-2, 3)))
                .Where(link => link.From != link.To),
            new()
            {
                Makespan = random.Next(2),
                Tardiness = random.Next(3),
                Earliness = random.Next(2),
                Completion = random.Next(2) * 0.5m,
                Setup = random.Next(3),
                Rejection = 1,
                Price = random.Next(2),
            },
            Maybe<string[]>(3, [["m0", "m1"]]),
            now: Chance(4) ? random.Next(1, 3) : null);
    }

    PlantResource Timed(PlantResource resource) => resource with
    {
        Breaks = [.. Maybe(2, Break(random.Next(6)))],
        Speeds =
            [.. Maybe<TimedValue>(5, new(random.Next(3), random.Next(4) * 0.5m), new(4, random.Next(1, 4) * 0.5m))],
        Prices = [.. Maybe<TimedValue>(4, new(0, random.Next(4)), new(random.Next(1, 6), random.Next(4) * 0.5m))],
    };

    PlantBreak Break(int from) => new(from, from + random.Next(1, 3));

    PlantResource Machine(string name) => Timed(new(name)
    {
        Setups = Chance(3) ? [] :
            [.. Families.Append(null).SelectMany(from =>
                Families.SelectMany(to => Maybe(2, new PlantSetup(from, to, random.Next(1, 3)))))],
        SetupsAreWork = Chance(3),
        SetupUses = [.. Maybe<PlantAmount>(4, "crew")],
    });

    PlantJob Job(string name) => new(name)
    {
        Release = Chance(3) ? random.Next(3) : 0,
        Due = Chance(4) ? null : random.Next(Horizon),
        Deadline = Horizon - (Chance(4) ? random.Next(4) : 0),
        Weight = random.Next(3),
        EarlinessWeight = random.Next(2),
        RejectionCost = Chance(3) ? random.Next(12) : null,
    };

    PlantTask Task(int index) => new($"t{index}", [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => Mode())])
    {
        Job = $"j{random.Next(3)}",
        Family = Chance(4) ? null : Families[random.Next(2)],
        Pauses = Chance(2),
        Holds = Chance(6),
        Takes = [.. Maybe<PlantAmount>(4, "steel")],
        Gives = [.. Maybe<PlantAmount>(4, "steel")],
        Start = Chance(10) ? random.Next(3) : null,
    };

    PlantMode Mode() => new(
        Chance(8) ? 0 : random.Next(1, 4),
        [
            .. Maybe<PlantAmount>(2, "m0"),
            .. Maybe<PlantAmount>(3, "m1"),
            .. Maybe<PlantAmount>(3, ("crew", random.Next(3))),
            .. Maybe<PlantAmount>(5, ("oven", random.Next(1, 3))),
            .. Maybe<PlantAmount>(5, ("money", 0.8m)),
        ]);

    PlantLink Link(int min) => new($"t{random.Next(3)}", $"t{random.Next(3)}")
    {
        Type = Chance(2) ? LinkType.EndStart : (LinkType)random.Next(4),
        Min = min,
        Max = Chance(3) ? min + random.Next(3) : null,
    };
}
