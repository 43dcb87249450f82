namespace CpEngine.Formats.Reading;

/// <summary>The columns that tables can have. Those after <see cref="After"/> belong to a plant's sheets.</summary>
internal enum Column
{
    Job,
    Machine,
    Category,
    Step,
    Duration,
    Release,
    Due,
    Deadline,
    Weight,
    Profit,
    After,

    Description,
    Setup,
    Wait,
    Start,
    End,
    Crew,
    Takes,
    Gives,
    Pauses,
    Size,
    RejectionCost,
    Group,
    Shift,
    Days,
    Opens,
    Closes,
    From,
    Until,
    Previous,
    Material,
    Amount,
    Batch,
    Setting,
    Value,
}

internal static class ColumnKinds
{
    /// <summary>Every column that <c>IsTime</c>, the duration first.</summary>
    public static readonly Column[] Times =
    [
        Column.Duration, Column.Release, Column.Due, Column.Deadline,
        Column.Setup, Column.Wait, Column.Start, Column.End, Column.From, Column.Until,
    ];

    /// <summary>Every column whose cells may have a decimal mark.</summary>
    public static readonly Column[] Numeric =
        [.. Times, Column.Weight, Column.Profit, Column.Size, Column.RejectionCost, Column.Amount, Column.Batch];

    extension(Column column)
    {
        public bool IsTime => Array.IndexOf(Times, column) >= 0;

        /// <summary>Whether it holds lengths of time, and so never a date.</summary>
        public bool IsLength => column is Column.Duration or Column.Setup or Column.Wait;

        public bool IsNumeric => Array.IndexOf(Numeric, column) >= 0;
    }
}
