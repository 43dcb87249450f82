namespace CpEngine.Models.Batching;

/// <summary>Random small changes to a sequence of batches. Any result is a sequence that <see cref="BatchDecoder"/> can complete.</summary>
internal sealed class BatchMoves(BatchingJobs jobs, Random random)
{
    /// <summary>Half of all moves stay within this many places, since near moves succeed far more often.</summary>
    const int NearPlaces = 3;

    /// <summary>How often a change is followed by another: a batch that moves often needs a new length, or a partner.</summary>
    const double ChanceOfAnother = 0.4;

    public void Change(List<Batch> sequence)
    {
        do
        {
            ChangeOnce(sequence);
        }
        while (sequence.Count > 0 && random.NextDouble() < ChanceOfAnother);
    }

    void ChangeOnce(List<Batch> sequence)
    {
        var place = random.Next(sequence.Count);
        var batch = sequence[place];
        switch (random.Next(8))
        {
            case 0:
            case 1:
                var destination = OtherPlace(place, sequence.Count);
                sequence.RemoveAt(place);
                sequence.Insert(destination, random.Next(2) == 0 ? batch : batch with { Length = AnyLength() });
                break;
            case 2:
                var other = OtherPlace(place, sequence.Count);
                (sequence[place], sequence[other]) = (sequence[other], batch);
                break;
            case 3:
                sequence.RemoveAt(place);
                break;
            case 4:
                var job = random.Next(jobs.Count);
                sequence.Insert(place, new Batch(jobs.Categories[job], random.Next(2) == 0 ? jobs.Durations[job] : AnyLength()));
                break;
            case 5:
                sequence[place] = batch with { Length = batch.Length - 1 };
                break;
            case 6:
                sequence[place] = batch with { Length = AnyLength() };
                break;
            default:
                TradeLengthWithinCategory(sequence, place);
                break;
        }
    }

    /// <summary>Swaps the lengths of a batch and the next of its category, so that the long jobs change sides.</summary>
    static void TradeLengthWithinCategory(List<Batch> sequence, int place)
    {
        for (var other = place + 1; other < sequence.Count; other++)
        {
            if (sequence[other].Category == sequence[place].Category)
            {
                (sequence[place], sequence[other]) = (sequence[other], sequence[place]);
                return;
            }
        }

        sequence[place] = sequence[place] with { Length = Batch.Unlimited };
    }

    int OtherPlace(int place, int count) =>
        random.Next(2) == 0 ? random.Next(count) : Math.Clamp(place + random.Next(-NearPlaces, NearPlaces + 1), 0, count - 1);

    /// <summary>Room for one job, for a chain of two, or for everything.</summary>
    long AnyLength() => random.Next(4) switch
    {
        0 => Batch.Unlimited,
        1 => AnyDuration() + AnyDuration(),
        _ => AnyDuration(),
    };

    long AnyDuration() => jobs.Durations[random.Next(jobs.Count)];
}
