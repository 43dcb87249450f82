using CpEngine.Models;
using static CpEngine.Formats.Tests.Reading.Plants;

namespace CpEngine.Formats.Tests.Reading;

public class PlantTableTests
{
    const string TwoSteps = "Operations\norder,product,machine,duration\nA,Red,Saw,1:00\nA,,Mill,2:00\nB,Blue,Saw,1:00";
    const string Plain = "Sheet1\njob,machine,duration\nA,Saw,1:00";
    const string Shifts = "Shifts\ndays,from,until\nMon-Fri,8:00,16:00";

    [Fact]
    public void An_export_with_usual_headings_needs_no_option()
    {
        var file = ProblemReader.Parse("""
            Order No;Op No;Work Center;Setup Time (min);Run Time (h);Release Date;Due Date;Priority;Product
            7;0020;Mill 1|Mill 2;30;1,5;15.03.2027 06:00;16.03.2027 12:00;2;Gear
            7;0010;Saw;0;2;15.03.2027 06:00;16.03.2027 12:00;2;Gear
            """);

        var plant = Assert.IsType<PlantProblem>(file.Problem);
        Assert.Equal("7 #10=Saw:120; 7 #20=Mill 1:120|Mill 2:120", plant.Brief());
        Assert.Equal(new("7") { Due = 1800, Weight = 2 }, plant.Jobs.Single());
        Assert.Equal((new("7 #10", "7 #20"), "Gear"), (plant.Links.Single(), plant.Tasks[0].Family));
        Assert.Contains("priority is read as a weight", file.Warnings.Single());
    }

    [Theory]
    [InlineData("job,machine,duration,product,crew\na,x,1,p,c", ProblemKind.JobShop)]
    [InlineData("job,machine,duration,due\na,x,1,5", ProblemKind.JobShop)]
    [InlineData("job,category,duration,crew\na,x,1,c", ProblemKind.Batching)]
    [InlineData("job,machine,duration,due,product\na,x,1,5,p", ProblemKind.Plant)]
    [InlineData("job,machine,duration,after\na,x,1,\nb,x,1,a", ProblemKind.Plant)]
    [InlineData("job,machine,duration\na,x+y,1\nb,x,1\nc,y,1", ProblemKind.Plant)]
    public void A_table_that_a_simpler_model_reads_stays_with_that(string text, ProblemKind model) =>
        Assert.Equal(model, ProblemReader.Parse(text).Problem.Kind);

    [Fact]
    public void A_plain_shop_stays_one_beside_further_sheets_and_says_so()
    {
        var file = Samples.Read(Book(Plain, Shifts));

        Assert.Equal(ProblemKind.JobShop, file.Problem.Kind);
        Assert.EndsWith(
            "'Shifts' is not read: only 'Sheet1' is. To use it, add --model plant.", file.Warnings.Single());
        Assert.Equal(ProblemKind.Plant, Samples.Read(Book(Plain, Shifts, Start + "\nmodel,plant")).Problem.Kind);
        Assert.Equal(
            ProblemKind.Plant, Samples.Read(Book("S\norder,machine,time\nA,Saw,1:00", Shifts, Start)).Problem.Kind);
    }

    [Fact]
    public void Any_heading_can_be_given_to_a_column()
    {
        var columns = new Dictionary<string, string>
        {
            ["order"] = "AUFNR",
            ["machine"] = "ARBPL",
            ["time"] = "VGW02",
            ["shifts.from"] = "Ab",
        };
        var book = Book("S\nAUFNR,duration,ARBPL,VGW02 (h)\nA,9,Saw,2", Shifts.Replace("from", "Ab"), Start);

        var file = Samples.Read(book, new() { Columns = columns });

        Assert.Equal("A #1=Saw:120", ((PlantProblem)file.Problem).Brief());
        Assert.Contains("'duration' is ignored: 'VGW02 (h)' is read instead", file.Warnings.Single());
        columns["due"] = "Termin";
        Assert.Contains("'Termin', which is not there", Samples.Refusal(book, new() { Columns = columns }).Message);
        columns["colour"] = "x";
        Assert.Contains("'colour' names no column", Samples.Refusal(book, new() { Columns = columns }).Message);
    }

    [Fact]
    public void Groups_counts_crews_and_ovens_make_modes()
    {
        var plant = Plant(
            "Operations\norder,operation,machine,duration,crew,size\nA,turn,Lathe + Crane,1,,"
                + "\nA,bake,Oven,2,2 Team 1|Bo,3\nA,mill,Mills,3,Team 1 x 2 + Bo,\nA,check,,4,Bo,",
            "Machines\nmachine,group,count,batch\nLathe,,2,\nCrane,,,\nOven,,,5\nM/1,Mills,,\nM/2,Mills,,",
            "Crews\ncrew,size\nTeam 1,3\nBo,1\nTotal,4");

        Assert.Equal(
            "A #1 turn=Lathe 1+Crane:1|Lathe 2+Crane:1; A #2 bake=Oven*3+Team 1*2:2|Oven*3+Bo:2; "
            + "A #3 mill=M/1+Team 1*2+Bo:3|M/2+Team 1*2+Bo:3; A #4 check=Bo:4",
            plant.Brief());
        Assert.Equal((5, 3), (plant.Resource("Oven").BatchCapacity.Value, plant.Resource("Team 1").Capacity.Value));
    }

    [Fact]
    public void All_sheets_share_one_clock_and_one_order_of_dates()
    {
        var plant = Plant(
            "Operations\norder,machine,duration (h),material,wait (min),actual start"
                + "\nA,Saw,1.5,Steel: 2.5; Oil,45,01/03/2027 7:00\nA,Mill,1,,,",
            "Orders\norder,due,rejection cost\nA,02/03/2027 06:00,9",
            "Holidays\nmachine,from,until\nSaw,27/03/2027,28/03/2027\nall,02/03/2027,"
                + "\nMill,01/03/2027 08:00,01/03/2027 09:00",
            "Materials\nmaterial,stock,arrives\nSteel,1,\nSteel,2,\nSteel,7,01/03/2027 10:00\nOil,1,",
            "Settings\nsetting,value\nstart,01/03/2027 06:00\ntime zone,Europe/Berlin\nmakespan,3");

        // The clocks go forward on 28 March, so that weekend has 47 hours.
        Assert.Equal([(37_080, 37_080 + (47 * 60)), (1080, 2520)], Breaks("Saw"));
        Assert.Equal([(1080, 2520), (120, 180)], Breaks("Mill"));
        Assert.Equal(new("A") { Due = 1440, RejectionCost = 9 }, plant.Jobs.Single());
        Assert.Equal(
            (3, new(240, 7)), (plant.Resource("Steel").Stock.Value, plant.Resource("Steel").Deliveries.Single()));
        var first = plant.Tasks[0];
        Assert.Equal(("Steel*2.5+Oil", 60, true), (first.Takes.Brief(), first.Start.Value, first.Pauses));
        Assert.Equal((PlantTime)45, plant.Links.Single().Min);
        Assert.Equal(new() { Makespan = 3, Rejection = 1 }, plant.Objective);

        IEnumerable<(long, long)> Breaks(string machine) =>
            plant.Resource(machine)
                .Breaks.Select(pause => (plant.ToEngineTime(pause.From), plant.ToEngineTime(pause.Until)));
    }

    [Theory]
    [InlineData(
        "machine,days,from,until\n,Mon,8,16\nSaw,Sa - So,10 PM,6:30", "6 22:00-06:30, 0 22:00-06:30", "1 08:00-16:00")]
    [InlineData(
        "machine,days,from,until\nall,Mon,8,16\nSaw,Tue,0:00,24:00", "1 08:00-16:00, 2 00:00-00:00", "1 08:00-16:00")]
    [InlineData(
        "shift,days,from,until\nEarly,Mon,6,14\nLate,Mon,14,22", "1 06:00-14:00, 1 14:00-22:00", "1 14:00-22:00")]
    public void A_machine_works_its_own_shifts_or_else_the_general_ones(string shifts, string saw, string mill)
    {
        var machines = shifts.StartsWith('s') ? "machine,shift\nSaw,Early + Late\nMill,Late" : "machine\nSaw\nMill";

        var plant = Plant(TwoSteps, $"Shifts\n{shifts}", $"Machines\n{machines}", Start);

        Assert.Equal([saw, mill], plant.Resources.Select(machine => string.Join(
            ", ", machine.Shifts.Select(shift => $"{(int)shift.Day} {shift.From:HH:mm}-{shift.Until:HH:mm}"))));
    }

    [Fact]
    public void The_most_particular_setup_holds()
    {
        var plant = Plant(
            TwoSteps,
            "Setups\nmachine,from,to,minutes\n,any,any,5\nSaw,Red,Blue,20\nSaw,start,any,7\nMill,start,Red,1");

        Assert.Equal(">Blue:7 >Red:7 Blue>Red:5 Red>Blue:20", plant.Resource("Saw").Setups.Brief());
        Assert.Equal(">Red:1", plant.Resource("Mill").Setups.Brief());
    }

    [Theory]
    [InlineData("Machines\nmachine\nSaw\nMil", "(cell C3): 'Mill' is not among the machines. Did you mean 'Mil'?")]
    [InlineData("Machines\nmachine\nSaw\nMill\nSaw", "(cell A4): 'Saw' already names")]
    [InlineData("Machines\nmachine,shift\nSaw,Late\nMill,", "'Late' is not among the shifts")]
    [InlineData(
        "Shifts\ndays,from,until\nMon-Fry,8,16", "sheet 'Shifts', row 2, column 'days' (cell A2): Expected days")]
    [InlineData("Shifts\ndays,from,until\nMon,8.30,16", "(cell B2): Expected a time of day")]
    [InlineData("Shifts\nfrom,until\n8,16", "needs a column 'days'")]
    [InlineData("Holidays\nfrom,until\n2027-03-05,2027-03-04", "is before '2027-03-05'")]
    [InlineData("Holidays\nfrom\n2027-03-05 10:00", "needs an end")]
    [InlineData(
        "Setups\nfrom,to,duration\nRed,Blue,1:00\nRed,Blue,2:00", "differs from the time of the same change in row 2")]
    [InlineData("Orders\norder,due\nA,2027-03-05\nA,2027-03-06", "'A' is listed twice")]
    [InlineData("Materials\nmaterial,amount\nSteel,-1", "Expected a number from 0")]
    [InlineData("Setting\nsetting,value\norigin,2027-03-02", "'start' is set twice")]
    public void A_fault_in_any_sheet_is_named_with_its_cell(string sheet, string message) =>
        Assert.Contains(message, Assert.Throws<ProblemFormatException>(() => Plant(TwoSteps, sheet, Start)).Message);

    [Fact]
    public void A_weight_on_earliness_makes_an_order_wait()
    {
        var plant = Plant(
            "Operations\norder,machine,duration,due\nA,Saw,2,10", "Settings\nsetting,value\nearliness,3\nmakespan,1");

        Assert.Equal(8, new PlantModel(plant).Solve().Tasks[0].Start);
    }

    [Fact]
    public void The_alternatives_of_an_operation_take_one_amount_of_its_material()
    {
        static PlantProblem Taking(string first, string second) => Plant(
            "Operations\norder,step,machine,duration,material,material amount"
                + $"\nA,1,Saw,2,Steel,{first}\nA,1,Mill,3,Steel,{second}",
            "Materials\nmaterial,amount\nSteel,9");

        Assert.Equal("Steel*4", Taking("", "4").Tasks.Single().Takes.Brief());
        Assert.Contains("differs from row 2", Assert.Throws<ProblemFormatException>(() => Taking("2", "4")).Message);
    }

    [Fact]
    public void The_options_keep_a_copy_of_their_columns()
    {
        var columns = new Dictionary<string, string> { ["order"] = "AUFNR" };
        var options = new ReadOptions { Columns = columns };
        columns.Clear();

        Assert.Single(options.Columns);
    }

    [Fact]
    public void A_refusal_of_the_plant_names_the_row() => Assert.Contains(
        "sheet 'Operations', row 3: Task 'A #2' fits in no shift",
        Assert.Throws<ProblemFormatException>(
            () => Plant(TwoSteps, Shifts.Replace("16:00", "9:00"), Start + "\npauses,no")).Message);

    [Theory]
    [InlineData("Shfts\ndays,from,until\nMon,8,16", "This is not read", "Did you mean 'shifts'?")]
    [InlineData("Crews\ncrew,phone\nBo,12", "sheet 'Crews'", "'phone' is ignored")]
    [InlineData("Holidays\nmachine,date\nSew,2027-03-05", "'Sew' is ignored", "Did you mean 'Saw'?")]
    [InlineData("Shifts\nmachine,days,from,until\nSaw,Mon,8,16", "'Mill' has no shift", "open at all hours")]
    [InlineData("Setups\nfrom,to,duration\nred,Blue,1:00", "No operation has the product 'red'", "'Red'?")]
    [InlineData("Orders\norder\nA\nB\nC", "'C' is ignored", "no operation")]
    [InlineData("Materials\nmaterial,amount\nSteel,1\nSTEEL,2", "'STEEL' and 'Steel'", "two different names")]
    [InlineData("Setting\nsetting,value\ntardyness,2", "no such setting", "'tardiness'?")]
    [InlineData("Setting\nsetting,value\nprice,2", "'price' is ignored", "no such setting")]
    [InlineData("Shifts\ndays,from,until\nMon,0:00,24:00\nSun,0:00,0:00", "row 3", "24 hours long")]
    [InlineData("Holidays\nfrom,until\n2027-03-05 0:00,2027-03-05 0:00", "ends when it begins", "closes nothing")]
    [InlineData(
        "Holidays\nfrom,until\n2027-03-05,2027-03-06\n2027-03-08 9:00,2027-03-08 11:00", "row 2", "All of '2027")]
    [InlineData("Materials\nmaterial,stock,available\nSteel,9,7", "'available' is ignored", "sheet 'Materials'")]
    [InlineData("Holidays", "sheet 'Holidays'", "empty")]
    public void Nothing_is_dropped_in_silence(string sheet, string first, string second)
    {
        var warning = Assert.Single(Read(TwoSteps, sheet, Start).Warnings);

        Assert.Contains(first, warning);
        Assert.Contains(second, warning);
    }

    [Fact]
    public void The_files_of_a_folder_may_each_be_saved_in_their_own_way()
    {
        var folder = Directory.CreateTempSubdirectory("cpengine-");
        try
        {
            File.WriteAllText(
                Path.Join(folder.FullName, "export.csv"), "Week 9\norder;machine;hours\r\nA;Säge;1,5\r\n");
            File.WriteAllText(
                Path.Join(folder.FullName, "Machines.tsv"), "machine\nSäge\nIdle\n", System.Text.Encoding.Unicode);
            File.WriteAllText(Path.Join(folder.FullName, "shifts.xlsx"), "");

            var file = ProblemReader.ReadFolder(folder.FullName);

            Assert.Equal("A #1=Säge:1.5", ((PlantProblem)file.Problem).Brief());
            Assert.Equal(2, ((PlantProblem)file.Problem).Resources.Length);
            Assert.Contains("shifts.xlsx: This is not read", file.Warnings.Single());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
