namespace CpEngine.Formats.Reading;

/// <summary>The columns that job tables can have.</summary>
internal enum Column
{
    Job,
    Machine,
    Category,
    Duration,
    Release,
    Due,
    Deadline,
    Weight,
    Profit,
    After,
}
