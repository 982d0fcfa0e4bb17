using System.Text;
using CsCheck;

namespace Arena.Models.Tests.Files;

internal sealed class OutsideFormatTests
{
    private const string Drn = """
        @type: MDP
        @parameters

        @reward_models
        time fuel
        @nr_states
        2
        @model
        state 0 [1, 0] init
            action try [1, 3]
                0 : 1/2
                1 : 1/2
            action pay [9, 4]
                1 : 1
        state 1 [0, 0] done
            action 0 [0, 0]
                1 : 1
        """;

    private const string Tntp = """
        <FIRST THRU NODE> 3
        <NUMBER OF LINKS> 4
        ~ links
        1 2 9 9 1 ;
        2 4 9 9 1 ;
        1 3 9 9 2.5 ;
        3 4 9 9 3;
        """;

    private static readonly Dictionary<string, string> Samples = new()
    {
        ["prism.tra"] = "# Transitions (MDP)\n2 3 4\n0 0 0 0.5 try\n0 0 1 0.5 try\n0 1 1 1 pay\n1 0 1 1\n",
        ["prism.lab"] = "0=\"init\" 1=\"deadlock\" 2=\"done\"\n0: 0\n1: 2\n",
        ["prism1.srew"] = "2 1\n0 2\n",
        ["prism1.trew"] = "2 3 1\n0 1 1 8\n",
        ["storm.tra"] = "dtmc\n1 1 1\n0 1 0.25\n0 0 0.75\n",
        ["storm.lab"] = "#DECLARATION\ninit done\n#END\n0 init\n1 done\n",
        ["storm.time.trans.rew"] = "0 0 2\n",
        ["model.drn"] = Drn,
        ["road.tntp"] = Tntp,
        ["net.edges"] = "# from to cost failure\na b 1 50%\nb pit 1\na c 4\nb c 1\n",
        ["line.racetrack"] = "errorProbability 0.2\n---\n@sf@\n",
        ["wind.racetrack"] = "errorProbability 0.8\nuseErrorIsWind 1\n---\n@@@@\n@sf@\n@@@@\n",
    };

    private static IEnumerable<TestCaseData> SampleValues =>
    [
        new("prism.tra", 4.0), new("storm.tra", 6.0), new("model.drn", 4.0), new("road.tntp", 5.5),
        new("net.edges", 3.0), new("line.racetrack", 1.25),

        // The finish is met with no gust, and with the three that add to the speed towards it.
        new("wind.racetrack", 2.0),
    ];

    [TestCase("two_dice.tra", "done", "two_dice.flip.state.rew", 22 / 3.0)]
    [TestCase("two_dice.tra", "done", "two_dice.flip.trans.rew", 22 / 3.0)]
    [TestCase("two_dice.tra", "done", null, 44 / 3.0)]
    [TestCase("two_dice.drn", "done", null, 22 / 3.0)]
    [TestCase("robot.tra", "goal2", null, 19 / 15.0)]
    [TestCase("robot.tra", "goal1 goal2", null, 1.2)]
    [TestCase("robot.tra", "goal1", null, double.PositiveInfinity)]
    [TestCase("dice.tra", "end", null, 11 / 3.0)]
    [TestCase("small-b.racetrack", "", null, 13.266056)]
    [TestCase("SiouxFalls_net.tntp", "20", null, 22)]
    [TestCase("cliff-walking-slippery.csv", "", null, 64.709176)]
    public void A_public_model_has_its_known_value(string name, string goals, string? reward, double value)
    {
        var request = new ModelRequest
        {
            Goals = goals.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            Rewards = reward is null ? [] : [Needs.Shared("public", reward)],
        };
        Assert.That(
            Solver.Solve(Read(Needs.Shared("public", name), request)).StartValue, Is.EqualTo(value).Within(1e-6));
    }

    [TestCaseSource(nameof(SampleValues))]
    [SetCulture("tr-TR")]
    public void A_sample_has_its_value_even_as_Turkish_Windows_saves_it(string name, double value)
    {
        using var scratch = new Scratch();
        foreach (var (file, text) in Samples)
        {
            File.WriteAllText(scratch.PathOf(file), text.ReplaceLineEndings("\r\n\r\n"), Encoding.Unicode);
        }

        Assert.That(Solver.Solve(ReadSample(scratch, name)).StartValue, Is.EqualTo(value).Within(1e-9));
    }

    [TestCase("prism.tra", "prism.tra", "0 0 1 0.5", "0 0 1 0.4",
        "line 3: the probabilities of state 0, choice 0 sum to 0.9")]
    [TestCase("prism.tra", "prism.tra", "2 3 4", "2 3 5", "line 2: the header promises 5 rows")]
    [TestCase("prism.tra", "prism.tra", "2 3 4", "2000000000 3 4", "line 2: the number of states")]
    [TestCase("prism.tra", "prism.tra", "(MDP)", "(CTMC)", "line 1: only an MDP or a DTMC")]
    [TestCase("prism.tra", "prism1.srew", "0 2", "0 -2", "line 2: the reward is \"-2\"")]
    [TestCase("prism.tra", "prism1.trew", "0 1 1 8", "0 1 0 8", "line 2: prism.tra has no such transition")]
    [TestCase("storm.tra", "storm.tra", "0 0 0.75", "0 7 0.75", "no such transition")]
    [TestCase("model.drn", "model.drn", "0 : 1/2", "0 : NaN", "line 11: the probability is \"NaN\"")]
    [TestCase("model.drn", "model.drn", "time fuel", "distance fuel", "name one of the reward models")]
    [TestCase("road.tntp", "road.tntp", "LINKS> 4", "LINKS> 5", "line 2: the header promises 5 links")]
    [TestCase("line.racetrack", "line.racetrack", "Probability", "Probabilty", "Did you mean \"errorProbability\"?")]
    public void A_fault_names_its_place_and_cause(string model, string file, string right, string wrong, string message)
    {
        using var scratch = WithSamples();
        scratch.Write(file, Samples[file].Replace(right, wrong, StringComparison.Ordinal));
        Assert.That(() => ReadSample(scratch, model), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [Test]
    public void Two_reward_structures_are_not_added_up_unasked()
    {
        using var scratch = WithSamples();
        scratch.Write("prism2.srew", "2 1\n0 7\n");
        Assert.That(
            () => ReadSample(scratch, "prism.tra"),
            Throws.TypeOf<InputException>().With.Message.Contains("prism2.srew"));
    }

    [Test]
    public void The_companions_of_a_tra_file_are_its_rewards_and_labels()
    {
        using var scratch = WithSamples();
        Assert.That(
            ModelFiles.CompanionsOf(scratch.PathOf("prism.tra")).Select(file => file.Name),
            Is.EqualTo(new[] { "prism1.srew", "prism1.trew", "prism.lab" }));
        Assert.That(ModelFiles.CompanionsOf(scratch.PathOf("prism.lab")), Is.Empty);
        Assert.That(ModelFiles.CompanionsOf(scratch.PathOf("missing", "prism.tra")), Is.Empty);
    }

    [Test]
    public void Rounded_probabilities_are_renormalised_with_one_warning_for_the_file()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("m.tra", "dtmc\n0 0 0.66\n0 1 0.33\n1 1 0.66\n1 2 0.33\n");
        var warnings = new Warnings();
        var model = (SspModel)new ModelFiles(warnings, _ => null).Read(path, new() { Goals = ["2"] });
        Assert.That(Solver.Solve(model).StartValue, Is.EqualTo(6).Within(1e-12));
        Assert.That(warnings, Has.One.Contains("renormalised"));
    }

    [Test]
    public void A_mutated_file_is_read_or_refused()
    {
        using var scratch = WithSamples();
        string[] pieces =
            ["", "\n", " ", "0", "7", "-", "1e308", "99999999999", "[", "\"", "#", ":", ";", "s", "@", "~"];
        var mutants =
            from file in AnyOf([.. Samples.Keys])
            let edit = Gen.Select(Gen.Int[0, Samples[file].Length - 1], Gen.Int[0, 1], AnyOf(pieces))
            from edits in edit.Array[1, 3]
            select (File: file, Text: edits.Aggregate(Samples[file], Edit));
        var refused = 0;
        mutants.ForAllModels(4000, mutant =>
        {
            var (file, text) = mutant;
            scratch.Write(file, text);
            try
            {
                ReadSample(scratch, file[..5] is "prism" or "storm" ? file[..5] + ".tra" : file);
            }
            catch (InputException)
            {
                refused++;
            }
            finally
            {
                scratch.Write(file, Samples[file]);
            }
        });

        Assert.That(refused, Is.InRange(1000, 3900));
    }

    private static Gen<string> AnyOf(string[] items) => Gen.Int[0, items.Length - 1].Select(index => items[index]);

    private static string Edit(string text, (int Place, int Removed, string Inserted) edit)
    {
        // An earlier edit may have shortened the text.
        var place = Math.Min(edit.Place, text.Length - 1);
        return text.Remove(place, edit.Removed).Insert(place, edit.Inserted);
    }

    private static Scratch WithSamples()
    {
        var scratch = new Scratch();
        foreach (var (file, text) in Samples)
        {
            scratch.Write(file, text);
        }

        return scratch;
    }

    private static SspModel ReadSample(Scratch scratch, string name) =>
        Read(scratch.PathOf(name), new() { Rewards = name == "model.drn" ? ["time"] : [] });

    private static SspModel Read(string path, ModelRequest request) =>
        (SspModel)new ModelFiles(new Warnings(), _ => null).Read(path, request);
}
