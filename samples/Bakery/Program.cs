// A bakery's plan across a weekend on which the clocks change: working hours, tasks that pause, and a stock of dough.
using CpEngine;

var paris = TimeZoneInfo.FindSystemTimeZoneById("Europe/Paris");
var scale = new TimeScale(new DateTimeOffset(2027, 3, 26, 8, 0, 0, TimeSpan.FromHours(1)), TimeSpan.FromMinutes(30), paris);
var staff = WorkCalendar.Weekly(scale, [.. WeeklyShift.Weekdays(new(8, 0), new(12, 0)), .. WeeklyShift.Weekdays(new(13, 0), new(17, 0))]);
long Hours(double hours) => scale.ToLength(TimeSpan.FromHours(hours));

var model = new Model();
var mixes = Enumerable.Range(1, 3).Select(i => model.NewInterval($"mix {i}", Hours(2))).ToList();
var bakes = Enumerable.Range(1, 2).Select(i => model.NewInterval($"bake {i}", Hours(3))).ToList();
var packing = model.NewPausingInterval("pack", work: Hours(6), staff);

// The mixer needs someone beside it, the oven only someone to load it, and packing stops whenever the staff do.
model.AddNoOverlap(mixes);
model.AddNoCrossingBreaks(mixes, staff);
model.AddNoOverlap(bakes);
model.AddNoStartInBreaks(bakes, staff);
model.Add(Expr.Max(bakes.Select(bake => bake.End)) <= packing.Start);

// A mix makes two tubs of dough, a bake takes three, and the cold room holds four.
model.AddReservoir([.. mixes.Select(mix => (mix.End, +2L)), .. bakes.Select(bake => (bake.Start, -3L))], max: 4);
model.Minimize(packing.End);

var result = model.Solve();
Console.WriteLine(result.Status);
if (result.Best is { } best)
{
    foreach (var task in model.Intervals.OrderBy(task => best[task.Start]))
    {
        var (start, end) = (scale.ToDateTime(best[task.Start]), scale.ToDateTime(best[task.End]));
        Console.WriteLine(FormattableString.Invariant($"{task.Name,-7} {start:ddd HH:mm zzz} to {end:ddd HH:mm zzz}"));
    }
}
