namespace CpEngine.Improving;

/// <summary>A model as tasks, resources and accounts. Workers share it, and nobody changes it.</summary>
/// <remarks>
/// It need be neither a relaxation nor a restriction: it gives no bounds, and each plan is checked against the model.
/// </remarks>
internal sealed class TaskSystem
{
    /// <summary>The account of all that is too late or too much, and is not worth an account of its own.</summary>
    public const int Overrun = 0;

    public required Activity[] Tasks { get; init; }

    public required Machine[] Machines { get; init; }

    public required Pool[] Pools { get; init; }

    public required Stock[] Stocks { get; init; }

    /// <summary>Creates the timeline of each other resource. Those of the <see cref="Ovens"/> come first.</summary>
    public Func<Line>[] Lines { get; init; } = [];

    public Oven[] Ovens { get; init; } = [];

    public required Choice[] Choices { get; init; }

    /// <summary><see cref="Overrun"/>, then one for each objective, then the long sums that may not pass 0.</summary>
    public required long[] Accounts { get; init; }

    public required int ObjectiveCount { get; init; }

    public required Term[] Terms { get; init; }

    /// <summary>The tasks of each job, in an order that their lags allow.</summary>
    public required int[][] Jobs { get; init; }

    /// <summary>Whether some lags close cycles.</summary>
    public bool HasCycles { get; init; }

    /// <summary>The earliest time at which any task can start.</summary>
    public long Origin { get; set; }

    /// <summary>The most setups that are work before one task.</summary>
    public int SetupWidth { get; init; }

    public static int AccountOf(int objective) => 1 + objective;

    /// <summary>The term that is all of an account, if it is the last end of several tasks; otherwise null.</summary>
    public Term? MakespanOf(int account) =>
        Array.FindAll(Terms, term => term.Account == account) is [{ Weight: > 0, Value: Quantity.Latest } only]
        && only.Value.Reads.Length > 1
        && !Array.Exists(Machines, machine => Array.Exists(machine.Charges, charge => charge.Account == account))
        && !Tasks.SelectMany(task => task.Modes).Any(mode => Array.Exists(mode.Charges, c => c.Account == account))
            ? only
            : null;
}

/// <summary>A weighted quantity that is charged to an account.</summary>
internal sealed record Term(int Account, long Weight, Quantity Value)
{
    /// <summary>Whether it never falls when a time rises.</summary>
    public bool IsRegular { get; } = !Value.ReadsTimes || (Weight > 0 && Value.IsRegular);
}

/// <summary>A variable that is no time and follows from nothing else, such as a crew's size.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Min">Its least value.</param>
/// <param name="Max">Its greatest value.</param>
/// <param name="IsLevel">Whether it is the capacity of a resource, which begins at its greatest.</param>
internal sealed record Choice(VariableInfo Variable, long Min, long Max, bool IsLevel)
{
    public long First => IsLevel ? Max : Min;
}
