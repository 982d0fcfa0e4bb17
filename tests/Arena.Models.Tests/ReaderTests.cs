using System.Text;
using CsCheck;

namespace Arena.Models.Tests;

public sealed class ReaderTests
{
    private const string Header = "state,action,next_state,probability,cost\n";

    private static readonly string Commute = File.ReadAllText(Repository.Case("commute.csv"));

    private static IEnumerable<TestCaseData> SavedForms()
    {
        static TestCaseData Form(string name, string text, Encoding encoding) =>
            new TestCaseData(
                (object)(byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes(text)]
            ).SetArgDisplayNames(name);
        yield return Form("UTF-16 with tabs", Commute.Replace(',', '\t'), Encoding.Unicode);
        yield return Form("Latin-1 with CRLF", Commute.ReplaceLineEndings("\r\n"), Encoding.Latin1);
        yield return Form("decimal commas", Commute.Replace(',', ';').Replace('.', ','), Encoding.UTF8);
        yield return Form(
            "title and header case",
            "My commute\n\n" + Commute.Replace("next_state", " Next State ") + ",,,,\n\n",
            Encoding.UTF8
        );
        yield return Form("fractions", Commute.Replace("0.75", "3/4").Replace("0.25", "25%"), Encoding.UTF8);
    }

    [TestCaseSource(nameof(SavedForms))]
    [SetCulture("tr-TR")]
    public void A_table_as_people_save_it_gives_the_clean_result(byte[] bytes)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch.PathOf("m.csv"), bytes);
        var model = (SspModel)Read(scratch.PathOf("m.csv"), []);
        Assert.That(model.Labels.State(0), Is.EqualTo("Malmö"));
        Assert.That(Solver.Solve(model).StartValue, Is.EqualTo(218.0 / 9).Within(1e-9));
    }

    [TestCase(
        "m.csv",
        Header + "a,go,goal,0.9,1",
        "line 2: the probabilities of state \"a\", action \"go\" sum to 0.9"
    )]
    [TestCase("m.csv", Header + "\na,go,goal,1,-1", "line 3: cost is \"-1\"")]
    [TestCase("m.csv", Header + "a,go,goal,NaN,1", "line 2: probability is \"NaN\"")]
    [TestCase("m.csv", Header + "a,go,goal,1,\"1,234\"", "decimals or thousands")]
    [TestCase("m.csv", Header + "a,go,goal,1,1,5", "line 2: the row has 6 cells")]
    [TestCase("m.csv", Header + "a,go,goal,1,1\na,on,b,1,1", "line 3: the state \"b\" has no action")]
    [TestCase("m.csv", Header + "a,go,a,1,1", "no row leads to the goal")]
    [TestCase(
        "m.yaml",
        "kind: positive\nA: [[0.5]]\nB: [[1, 2]]\nE: [[1]]\nblocks: [1]\ns: [1]\nr: [1]\nx0: [1]",
        "line 3: row 1 of B has 2 entries"
    )]
    public void A_wrong_file_is_refused_with_its_line_and_cause(string name, string text, string message)
    {
        using var scratch = new Scratch();
        Assert.That(
            () => Read(scratch.Write(name, text), []),
            Throws.TypeOf<InputException>().With.Message.Contains(message)
        );
    }

    [Test]
    public void Rounded_probabilities_are_renormalised_with_a_warning()
    {
        using var scratch = new Scratch();
        var warnings = new Warnings();
        var model = (SspModel)Read(
            scratch.Write("m.csv", Header + "a,go,a,0.333,1\na,go,a,0.333,1\na,go,goal,0.333,1"),
            warnings
        );
        Assert.That(Solver.Solve(model).StartValue, Is.EqualTo(3).Within(1e-12));
        Assert.That(warnings, Has.One.Contains("renormalised"));
    }

    [TestCase("commute.csv")]
    [TestCase("paper-positive.json")]
    public void A_mutated_file_is_read_or_refused_and_never_crashes_the_reader(string name)
    {
        using var scratch = new Scratch();
        var clean = File.ReadAllBytes(Repository.Case(name));
        var places = Gen.Int[0, clean.Length - 1];
        var replacements = Gen.OneOf(Gen.Byte, places.Select(place => clean[place]));
        var refused = 0;
        Gen.Select(places, replacements).ForAllModels(1500, mutation =>
        {
            var (place, replacement) = mutation;
            var bytes = clean.ToArray();
            bytes[place] = replacement;
            File.WriteAllBytes(scratch.PathOf(name), bytes);
            try
            {
                Read(scratch.PathOf(name), []);
            }
            catch (InputException error)
            {
                refused++;
                Assert.That(error.Message, Does.Contain(name));
            }
        });

        Assert.That(refused, Is.InRange(100, 1499));
    }

    internal static Model Read(string path, Warnings warnings) => new ModelFiles(warnings, _ => null).Read(path, new());
}
