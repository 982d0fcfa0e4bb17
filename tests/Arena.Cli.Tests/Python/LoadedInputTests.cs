using static Arena.Cli.Tests.TwoActions;

namespace Arena.Cli.Tests;

[Slow]
public sealed class LoadedInputTests
{
    private const string OnPath = "import os, sys\nsys.path.insert(0, os.path.dirname(__file__) + '/../{0}')\n";

    [TestCase("library/choice.py", "ACTION = {0}", "choice.ACTION", "import choice")]
    [TestCase("library/choice.py", "ACTION = {0}", "__import__('choice').ACTION", "")]
    [TestCase("site-packages/choice/__init__.py", "ACTION = {0}", "choice.ACTION", "import choice")]
    [TestCase("site-packages/choice/__init__.py", "ACTION = {0}", "__import__('choice').ACTION", "")]
    [TestCase("data/choice.txt", "{0}", "int(open('data/choice.txt').read())", "")]
    public void Runs_are_played_again_when_what_the_learner_loaded_changes(
        string file, string content, string action, string import)
    {
        using var two = new TwoActions();
        two.Write("adapter/learner.py", Learner(action, OnPath.Replace("{0}", file.Split('/')[0]) + import));
        two.Write(file, content.Replace("{0}", "1"));
        Assert.That(two.Play("adapter/learner.py").Expect(0).Regret("learner"), Is.EqualTo(10));

        two.Write("adapter/notes.py", "unrelated = True");
        Assert.That(two.Play("adapter/learner.py").Expect(0).Error, Does.Contain("0 runs to play"));

        two.Write(file, content.Replace("{0}", "0"));
        var again = two.Play("adapter/learner.py").Expect(0);
        Assert.That(again.Regret("learner"), Is.Zero);
        Assert.That(again.Error, Does.Match("again: .*choice.* changed"));
    }

    [Test]
    public void Another_version_of_a_package_plays_the_runs_again_and_the_report_names_it()
    {
        using var two = new TwoActions();
        two.Write("adapter/learner.py", Learner("0", OnPath.Replace("{0}", "site-packages") + "import choice"));
        two.Write("site-packages/choice.py", "");
        two.Write("site-packages/choice-1.dist-info/METADATA", "Name: choice\nVersion: 1.5\n");
        two.Play("adapter/learner.py").Expect(0);
        two.Write("site-packages/choice-1.dist-info/METADATA", "Name: choice\nVersion: 1.6\n");
        Assert.That(two.Play("adapter/learner.py").Expect(0).Error, Does.Match(@"version of choice .*1\.5.*1\.6"));
        Assert.That(
            File.ReadAllText(
                two.Scratch.PathOf("results", "t", "report.html")), Does.Match(@"Python 3\..*choice 1\.6"));
    }

    [Test]
    public void A_learner_that_is_saved_while_it_plays_has_one_version_throughout()
    {
        using var two = new TwoActions();
        two.Write("choice.py", "ACTION = 1");
        two.Write("learner.py", Learner("choice.ACTION", "import choice")
            + "    def observe(self, *step):\n        open('choice.py', 'w').write('ACTION = 0')\n");
        var played = two.Play("learner.py", "--workers", "1").Expect(0);
        Assert.That(played.Regret("learner"), Is.EqualTo(10));
        Assert.That(played.Pairing("learner").GetProperty("replayCheck").GetString(), Is.EqualTo("pending"));
        Assert.That(two.Play("learner.py", "--workers", "1").Expect(0).Regret("learner"), Is.Zero);
    }

    [Test]
    public void A_variable_that_the_learner_reads_keys_its_runs_and_its_value_is_not_stored()
    {
        using var two = new TwoActions();
        two.Write("learner.py", Learner("int(os.getenv('PICK')[0])", "import os"));
        two.Play("random").Expect(0);
        string[] arguments = [Command.ArenaDll, "run", "t.yaml", "--json", "--agent", "learner.py"];
        Command Play(string pick, string other) =>
            Command.Run("dotnet", arguments, two.Scratch.Root, ("PICK", pick), ("OTHER", other)).Expect(0);
        Assert.That(Play("1-secret", "a").Regret("learner"), Is.EqualTo(10));
        Assert.That(Play("1-secret", "b").Error, Does.Contain("0 runs to play"));
        Assert.That(Play("0-secret", "b").Regret("learner"), Is.Zero);
        Assert.That(File.ReadAllText(two.Scratch.PathOf("results", "t", "results.db")), Does.Not.Contain("-secret"));
    }
}
