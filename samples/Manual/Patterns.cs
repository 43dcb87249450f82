using CpEngine;

namespace Manual;

static class Patterns
{
    public static void Run()
    {
        Moor(new());
        Roster(new());
        Pack(new());
    }

    static void Moor(Model model)
    {
        #region NoOverlap2D
        (long Hours, long Metres)[] ships = [(5, 200), (3, 150), (4, 120)];
        var berths = model.AddNoOverlap2D(ships.Select((ship, i) => (
            model.NewInterval($"stay {i}", ship.Hours),
            model.NewInterval($"berth {i}", ship.Metres, deadline: 300))));   // the quay is 300 m long
        model.Minimize(Expr.Max(berths.Rectangles.Select(ship => ship.X.End)));
        #endregion
        Claim.That(model.Solve().Objectives[0].Value == 9);
    }

    static void Roster(Model model)
    {
        #region Regular
        const int Off = 0, Day = 1, Night = 2;
        IntVar[] week = [.. Enumerable.Range(0, 7).Select(day => model.NewIntVar($"day {day}", Off, Night))];
        var restAfterNights = new Automaton(start: 0, accepting: [0, 1], transitions:
        [
            (0, Off, 0), (0, Day, 0), (0, Night, 1),   // from a state, by a value, to a state
            (1, Off, 0), (1, Night, 1),
        ]);
        model.AddRegular(week, restAfterNights);
        #endregion

        #region GlobalCardinality
        model.AddGlobalCardinality(week, [(Day, 3, 4), (Night, 2, 2)]);   // 3 or 4 days, and 2 nights
        #endregion
        var best = model.Solve().Best!;
        var shifts = string.Concat(week.Select(day => "-DN"[(int)best[day]]));
        Claim.That(!shifts.Contains("ND", StringComparison.Ordinal) && shifts.Count(shift => shift == 'N') == 2);
    }

    static void Pack(Model model)
    {
        #region BinPacking
        long[] tonnes = [9, 7, 6, 5, 3];
        IntVar[] truckOf = [.. tonnes.Select((_, order) => model.NewIntVar($"truck of {order}", 0, 2))];
        var trucks = model.AddBinPacking(truckOf.Zip(tonnes), capacities: [12, 12, 12]);
        model.Minimize(Expr.Max(trucks.Loads));
        #endregion

        #region ValuePrecedence
        model.AddValuePrecedence(truckOf, [0, 1, 2]);   // the trucks are alike, so use them in order
        #endregion
        Claim.That(model.Solve().Objectives[0].Value == 11);
    }
}
