using System.Numerics;

namespace CpEngine.LocalSearch;

/// <summary>Packs the resources of a network into as few <see cref="ResourceProfile"/>s as fit, and the demands to match.</summary>
internal sealed class PackedResources
{
    public PackedResources(TaskNetwork network)
    {
        var largest = Array.ConvertAll(network.Capacities, steps => Math.Max(0, steps.Max(step => step.Capacity)));
        for (int mode = 0; mode < network.Modes.Length; mode++)
        {
            foreach (var (resource, amount) in network.Demands[mode])
            {
                largest[resource] = Math.Max(largest[resource], amount);
            }
        }

        var fields = new Field[largest.Length];
        var words = new List<List<Field>>();
        int used = 64;
        for (int resource = 0; resource < fields.Length; resource++)
        {
            int width = 64 - BitOperations.LeadingZeroCount((ulong)largest[resource]);
            if (used + width + 1 > 64)
            {
                words.Add([]);
                used = 0;
            }

            words[^1].Add(fields[resource] = new(resource, words.Count - 1, used, width));
            used += width + 1;
        }

        Profiles = [.. words.Select(word => EmptyProfile(network, word))];
        Demands = PackDemands(network, fields);
    }

    public ResourceProfile[] Profiles { get; }

    /// <summary>For each mode, what it takes of each profile that it touches.</summary>
    public Rows<(ResourceProfile Profile, ulong Amount)> Demands { get; }

    static ResourceProfile EmptyProfile(TaskNetwork network, List<Field> word)
    {
        ulong guards = word.Aggregate(0UL, (bits, field) => bits | (1UL << (field.Shift + field.Width)));
        var changes = word
            .SelectMany(field => network.Capacities[field.Resource]
                .Select((step, index) => (Time: index == 0 ? TaskNetwork.Never : step.Time, step.Capacity, Field: field)))
            .OrderBy(change => change.Time);

        var steps = new List<ResourceProfile.Step>();
        ulong free = guards;
        foreach (var (time, capacity, field) in changes)
        {
            free = (free & ~(((1UL << field.Width) - 1) << field.Shift)) | ((ulong)Math.Max(0, capacity) << field.Shift);
            if (steps.Count > 0 && steps[^1].Time == time)
            {
                steps.RemoveAt(steps.Count - 1);
            }

            steps.Add(new(time, free));
        }

        return new([.. steps], guards);
    }

    Rows<(ResourceProfile, ulong)> PackDemands(TaskNetwork network, Field[] fields)
    {
        var entries = new List<(int, (ResourceProfile, ulong))>();
        var amounts = new ulong[Profiles.Length];
        for (int mode = 0; mode < network.Modes.Length; mode++)
        {
            if (network.Modes[mode].Length == 0)
            {
                continue;
            }

            var demands = network.Demands[mode];
            foreach (var (resource, amount) in demands)
            {
                amounts[fields[resource].Word] += (ulong)amount << fields[resource].Shift;
            }

            foreach (var (resource, _) in demands)
            {
                int word = fields[resource].Word;
                if (amounts[word] != 0)
                {
                    entries.Add((mode, (Profiles[word], amounts[word])));
                }

                amounts[word] = 0;
            }
        }

        return new(network.Modes.Length, entries);
    }

    readonly record struct Field(int Resource, int Word, int Shift, int Width);
}
