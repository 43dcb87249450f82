namespace CpEngine.Formats.Writing;

/// <summary>A small factory with every sheet filled in, for users to replace with their own.</summary>
internal static class PlantTemplate
{
    static readonly DateTime Monday = new(2027, 3, 1);

    public static void Write(Stream stream) => WorkbookWriter.Write(Sheets(), stream);

    static SheetContent[] Sheets() =>
    [
        new("Operations",
            ["Order", "Step", "Operation", "Machine", "Duration (h)", "Crew", "Material", "Material amount"],
        [
            .. Route("A-101", steel: 4, cut: 3, mill: 9, paint: 3),
            .. Route("A-102", steel: 2, cut: 2, mill: 12, paint: 2),
            .. Route("A-103", steel: 4, cut: 4, mill: 7, paint: 4),
            .. Route("A-104", steel: 3, cut: 3, mill: 10, paint: 3),
            .. Route("A-105", steel: 5, cut: 2, mill: 6, paint: 2),
        ]),
        new("Orders", ["Order", "Product", "Due", "Weight"],
        [
            ["A-101", "Red", At(1, 12), 1m],
            ["A-102", "White", At(1, 18), 2m],
            ["A-103", "Red", At(2, 14), 1m],
            ["A-104", "White", At(3, 12), 1m],
            ["A-105", "Red", At(1, 16), 1m],
        ]),
        new("Machines", ["Machine", "Group"], [["Saw", null], ["Mill 1", "Mill"], ["Mill 2", "Mill"], ["Booth", null]]),
        new("Shifts", ["Machine", "Days", "From", "Until"], [["all", "Mon-Fri", Hours(6), Hours(22)]]),
        new("Holidays", ["Machine", "From", "Until"], [["Mill 2", At(1, 14), At(1, 20)]]),
        new("Setups", ["Machine", "From", "To", "Duration (h)"],
            [["Booth", "Red", "White", 2m], ["Booth", "White", "Red", 1m]]),
        new("Crews", ["Crew", "Size"], [["Operator", 1m]]),
        new("Materials", ["Material", "Amount", "Arrives"], [["Steel", 10m, null], ["Steel", 8m, At(1, 10)]]),
        new("Settings", ["Setting", "Value"],
            [["model", "plant"], ["start", At(0, 6)], ["tardiness", 10m], ["makespan", 1m], ["setup", 1m]]),
    ];

    static object?[][] Route(string order, decimal steel, decimal cut, decimal mill, decimal paint) =>
    [
        [order, 10m, "cut", "Saw", cut, "Operator", "Steel", steel],
        [order, 20m, "mill", "Mill", mill, null, null, null],
        [order, 30m, "paint", "Booth", paint, "Operator", null, null],
    ];

    static TimeSpan Hours(int hours) => TimeSpan.FromHours(hours);

    static DateTime At(int day, int hour) => Monday.AddDays(day).AddHours(hour);
}
