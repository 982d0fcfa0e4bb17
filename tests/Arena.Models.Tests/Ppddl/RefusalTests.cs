using System.Text.RegularExpressions;
using CsCheck;
using static Arena.Models.Tests.Ppddl.Planning;

namespace Arena.Models.Tests.Ppddl;

public sealed partial class RefusalTests
{
    private static readonly string[] Intruders =
        ["", "(", ")", "()", "-", "?v", "1/0", "-1", "1e308", "not", "and", "=", "either", "probabilistic", "(and)"];

    [TestCase(":effect (probabilistic 0.7 (p) 0.4 (q))", "sum to 1.1")]
    [TestCase(":effect (probabilistic -0.1 (p))", "expected a probability")]
    [TestCase(":effect (and (p) (increase (reward) 2))", "gains a reward of 2")]
    [TestCase(":effect (decrease (reward) (f))", "is undefined")]
    [TestCase(":effect (and (decrease (reward) 1) (increase (total-cost) 1))", "both")]
    [TestCase(":effect (increase (f) 1)", "the only numbers")]
    [TestCase(":precondition (> (f) 1)", "compares numbers")]
    [TestCase(":effect (s)", "not declared")]
    [TestCase(":effect (r)", "has 0 arguments")]
    [TestCase(":effect (r ?x)", "no parameter")]
    [TestCase(":effect (r z)", "the object 'z'")]
    [TestCase(":parameters (?x - thing)", "the type 'thing'")]
    [TestCase(":parameters (?a ?b ?c ?d ?e)", "1,000,000 ground actions")]
    [TestCase(":effect (forall (?x) (probabilistic 0.5 (r ?x)))", "262,144 outcomes")]
    public void A_refusal_names_the_file_the_line_and_the_cause(string action, string cause) =>
        Assert.That(
            () => Read(With($"(:action a {action})")),
            Throws.TypeOf<InputException>().With.Message.Contains("p.pddl, line 2: ").And.Message.Contains(cause));

    [Test]
    public void Deep_nesting_is_refused() =>
        Assert.That(
            () => Read(new string('(', 100_000)),
            Throws.TypeOf<InputException>().With.Message.Contains("limit of 200"));

    [Test]
    public void An_option_of_another_format_is_refused() =>
        Assert.That(
            () => Read(Domain + Round, new() { Property = "steps" }),
            Throws.TypeOf<InputException>().With.Message.Contains("takes no property"));

    [Test]
    public void A_mutated_file_is_read_or_refused()
    {
        var tokens = Token().Matches(Domain + Round).Select(match => match.Value).ToArray();
        string[] words = [.. Intruders, .. tokens];
        var edit = Gen.Select(Gen.Int[0, tokens.Length - 1], Gen.Int[0, words.Length - 1]);
        var read = 0;
        using var scratch = new Scratch();
        edit.Array[1, 2].ForAll(3000, edits =>
        {
            string[] mutated = [.. tokens];
            foreach (var (place, word) in edits)
            {
                mutated[place] = words[word];
            }

            var path = scratch.Write("p.pddl", string.Join(' ', mutated));
            try
            {
                ReadFile(path);
                read++;
            }
            catch (InputException refusal)
            {
                Assert.That(refusal.Message, Does.StartWith(path));
            }
        });
        Assert.That(read, Is.InRange(75, 2250));
    }

    [GeneratedRegex(@";.*\n|[()]|[^\s()]+")]
    private static partial Regex Token();
}
