using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Tests.Searching;
using CpEngine.Tests.Soundness;

namespace CpEngine.Tests.Saving;

public class ModelFileTests
{
    static readonly Codec EvenCodec = Codec.Of<Even>(
        "test.even", (writer, rule) => writer.Part(rule.Number), reader => new(reader.Part<Expr>()));

    public static TheoryData<string> Kinds => ["workshop", "timed", "scalable"];

    public static byte[] Frozen(string name) => File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "Saving", name));

    public static Model RandomModel(string kind, int seed) => kind switch
    {
        "workshop" => new Workshop(seed).Model,
        "timed" => new TimedModel(seed).Model,
        _ => new ScalableModel(seed).Model,
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_loaded_model_repeats_the_run_of_the_original(string kind) =>
        Assert.All(Effort.Seeds(8), seed => Assert.Null(Difference(RandomModel(kind, seed), seed)));

    [Fact]
    public void So_does_a_small_model_of_any_logic() =>
        SmallModel.ForAll((small, seed) => Difference(small.Model, seed)).VerifySeeded(20);

    [Fact]
    public void The_file_of_version_1_opens_whole()
    {
        var (original, loaded) = (EveryWord.Version1(), Load(Frozen("version-1.cpm")));

        Assert.Equal(original.ToBytes(), loaded.ToBytes());
        Assert.Equal(Texts(original.Model), Texts(loaded.Model));
        Assert.Equal(["Idle"], loaded.OmittedHeuristics);
        Assert.Equal((2, 4), (loaded.Start[loaded.Variable("x")], loaded.Start[loaded.Interval("a").Start]));
        Assert.Null(loaded.Start[loaded.Variable("flag")]);
        Assert.Equal("x <= 8", $"{loaded.Assumptions.Single()}");

        // The original's checkers judge a solution of the loaded model, so both mean the same by it.
        var best = loaded.Model.Solve(new() { Workers = 1, SolutionLimit = 1 }).Best;
        Assert.NotNull(Checker.Accept(original.Model.Snapshot(), best.Values));
    }

    [Fact]
    public void The_file_with_the_global_constraints_opens_whole()
    {
        var (original, loaded) = (EveryWord.Version1Globals(), Load(Frozen("version-1-globals.cpm")));

        Assert.Equal(original.ToBytes(), loaded.ToBytes());
        Assert.Equal(Texts(original.Model), Texts(loaded.Model));
        Assert.NotNull(
            Checker.Accept(original.Model.Snapshot(), loaded.Model.Solve(new() { Workers = 1 }).Best.Values));
    }

    [Fact]
    public void The_file_with_thresholds_opens_whole() => Assert.Equal(
        EveryWord.Version1Thresholds().ToBytes(), Load(Frozen("version-1-thresholds.cpm")).ToBytes());

    [Fact]
    public void Every_word_is_in_a_frozen_file()
    {
        var files =
            Directory.GetFiles(Path.Join(AppContext.BaseDirectory, "Saving")).Select(File.ReadAllBytes).ToList();

        // Only heuristics hold a flow time. The tool's tests have one.
        var missing =
            BuiltInCodecs.With(null).All.Where(codec => !files.Exists(file => Damage.HasWord(file, codec.Word)));

        Assert.Equal(["flow-time"], missing.Select(codec => codec.Word));
    }

    [Fact]
    public void Every_constraint_and_expression_has_a_codec()
    {
        // The search makes these for itself, and no model holds one.
        string[] inner = ["DerivedCheck", "PinnedCheck"];
        var codecs = BuiltInCodecs.With(null);

        var missing =
            new[] { typeof(Model), typeof(NoOverlap), typeof(ModelFile) }.SelectMany(type => type.Assembly.GetTypes())
            .Where(type => type.IsSubclassOf(typeof(Constraint)) || type.IsSubclassOf(typeof(Expr)))
            .Where(type => !type.IsAbstract && codecs.For(type) is null);

        Assert.Equal(inner, missing.Select(type => type.Name).Order());
    }

    [Fact]
    public void Deep_nesting_needs_no_stack_and_shared_nodes_stay_shared()
    {
        var model = new Model();
        var (x, sum) = (model.NewIntVar("x", 0, 1), Expr.Sum());
        Constraint rule = x >= 1;
        for (var i = 0; i < 30_000; i++)
        {
            (sum, rule) = (sum + x, rule & rule);
        }

        model.Add(rule);
        model.Minimize(sum);

        var loaded = Load(new ModelFile(model).ToBytes());

        var top = Assert.IsType<Junction>(loaded.Model.Snapshot().Constraints.Single().Constraint);
        Assert.Same(top.Parts[0], top.Parts[1]);
        Assert.Equal(30_000, loaded.Model.Objectives[0].Expression.UpperBound);
    }

    [Fact]
    public void A_users_constraint_travels_with_its_codec_and_is_refused_by_name_without()
    {
        var model = new Model();
        var x = model.NewIntVar("x", 3, 9);
        model.Add(new Even(x) | (x == 9), "pairs only");
        model.Minimize(x);
        using var untouched = new MemoryStream();

        var refusal = Assert.Throws<NotSupportedException>(() => new ModelFile(model).Save(untouched));
        var bytes = new ModelFile(model).ToBytes([EvenCodec]);
        var loaded = Load(bytes, EvenCodec);

        Assert.Matches(@"'pairs only' cannot be saved: .*\+Even has no codec", refusal.Message);
        Assert.Equal(0, untouched.Length);
        Assert.Equal(4, loaded.Model.Solve(new() { Workers = 1 }).Best[loaded.Variable("x")]);
        Assert.Matches(
            @"'test.even' at byte \d+, for which no codec",
            Assert.Throws<InvalidDataException>(() => Load(bytes)).Message);
    }

    [Fact]
    public void A_faulty_codec_is_told_what_is_wrong()
    {
        var (model, other) = (new Model(), new Model());
        model.Add(new Even(model.NewIntVar("x", 3, 9)));
        string Fault<T>(string word, Action<ModelWriter, Even> write)
            where T : Exception
        {
            var codec = Codec.Of(word, write, reader => new(reader.Part<Expr>()));
            return Assert.Throws<T>(() => Load(new ModelFile(model).ToBytes([codec]), codec)).Message;
        }

        Assert.Contains("needs a dot", Fault<ArgumentException>("even", (_, _) => { }));
        Assert.Contains("too few parts", Fault<InvalidDataException>("a.b", (_, _) => { }));
        Assert.Contains("a part of itself", Fault<NotSupportedException>("a.b", (writer, rule) => writer.Part(rule)));
        Assert.Contains(
            "another model", Fault<NotSupportedException>("a.b", (writer, _) => writer.Part(other.NewBoolVar("b"))));
        Assert.Contains(
            "must be of the kind Expr", Fault<InvalidDataException>("a.b", (writer, _) => writer.Part("text")));
        Assert.Contains(
            "'a.b' writes nothing for an item",
            Fault<NotSupportedException>("a.b", (writer, _) => writer.List([1, 2], _ => { })));
        Assert.Contains("more than its codec reads", Fault<InvalidDataException>(
            "a.b", (writer, rule) => Array.ForEach([rule.Number, rule.Number], writer.Part)));
    }

    [Fact]
    public void A_codec_that_could_never_work_is_refused_at_once()
    {
        static string Refusal<T>()
            where T : class =>
            Assert.Throws<ArgumentException>(() => Codec.Of<T>("a.b", (_, _) => { }, _ => null)).Message;

        Assert.Contains("is abstract", Refusal<Constraint>());
        Assert.Contains("OfHeuristic", Refusal<Improving.ImproverHeuristic>());
    }

    [Fact]
    public void A_file_is_replaced_whole_and_its_faults_name_it()
    {
        var folder = Directory.CreateTempSubdirectory();
        var path = Path.Join(folder.FullName, "shop.cpm");
        File.WriteAllText(path, "old");

        var fault = Assert.Throws<InvalidDataException>(() => ModelFile.LoadFile(path));
        new ModelFile(new()).SaveFile(path);

        Assert.StartsWith($"{path}: This is no model file", fault.Message);
        Assert.Empty(ModelFile.LoadFile(path).Model.Variables);
        Assert.Single(folder.GetFiles());
        folder.Delete(recursive: true);
    }

    [Fact]
    public void A_name_must_belong_to_exactly_one()
    {
        var file = new ModelFile(new Model());
        var first = file.Model.NewBoolVar("twin");

        Assert.Same(first, file.Variable("twin"));
        file.Model.NewBoolVar("twin");
        Assert.Contains(
            "2 variables named 'twin'", Assert.Throws<KeyNotFoundException>(() => file.Variable("twin")).Message);
        Assert.Contains("no interval 'twin'", Assert.Throws<KeyNotFoundException>(() => file.Interval("twin")).Message);
    }

    static ModelFile Load(byte[] bytes, params Codec[] codecs) => ModelFile.Load(new MemoryStream(bytes), codecs);

    static string[] Texts(Model model) =>
    [
        .. model.Snapshot().Variables.Select(v => $"{v.Name} {v.Min} {v.Max} {v.HasOpenEnd} {v.Presence} {v.Interval}"),
        .. model.Snapshot().Constraints.Select(added => $"{added}"),
        .. model.Objectives.Select(objective => $"{objective}"),
    ];

    static string Difference(Model model, int seed)
    {
        var bytes = new ModelFile(model).ToBytes();
        var loaded = Load(bytes);
        var (expected, found) = (Run(model), Run(loaded.Model));
        return !bytes.SequenceEqual(loaded.ToBytes()) ? "It saves to other bytes."
            : !Texts(model).SequenceEqual(Texts(loaded.Model)) ? "It reads otherwise."
            : expected != found ? $"{expected}\nbecame\n{found}"
            : null;

        string Run(Model solved)
        {
            var log = new List<string>();
            var listener = new Listener(news => log.Add(news.Source
                + string.Join(",", [.. news.Best?.Values ?? [], .. news.Objectives.Select(known => known.Bound)])));
            var result = solved.Solve(new() { Workers = 1, Seed = seed, WorkLimit = 300_000, Progress = listener });

            // After a proof, the strategy that is running may count some more work before it notices.
            var effort = result.Statistics.Strategies.Select(
                part => (part.Name, part.Conflicts, result.StopReason == StopReason.Completed ? 0 : part.Work));
            return $"{result} {string.Join("; ", log)} {string.Join(",", effort)}";
        }
    }

    sealed class Even(Expr number) : Constraint(number)
    {
        public Expr Number => number;

        public override bool IsSatisfiedBy(Solution solution) => solution[number] % 2 == 0;
    }
}
