namespace Arena.Cli.Tests;

/// <summary>The learners that arena new writes in other languages. All are the same Q-learning.</summary>
public sealed class TemplateTests
{
    [TestCase("c", "cc", "mine/libmine.so")]
    [TestCase("r", "Rscript", "mine/mine.R")]
    [TestCase("octave", "octave-cli", "mine/mine.m")]
    [TestCase("julia", "julia", "mine/mine.jl", Explicit = true, Reason = "Julia is too large to install for CI.")]
    [Slow]
    public void A_template_keeps_the_contract_and_learns(string language, string tool, string entry)
    {
        var program = Needs.Program(tool);
        using var two = new TwoActions();
        two.Scratch.Arena("new", "agent", "mine", "--language", language).Expect(0);
        if (language == "c")
        {
            string[] flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"];
            Command.Run(program, [.. flags, "mine/mine.c", "-o", entry], two.Scratch.Root).Expect(0);
        }

        two.Scratch.Arena("check", entry).Expect(0);

        // It tries the dear action once, and then in half of its random steps.
        const int Episodes = 500;
        const double Chance = 0.2 / 2;
        var played = two.Play($"{{use: {entry}, with: {{epsilon: 0.2}}}}", "--episodes", $"{Episodes}").Expect(0);
        var error = Math.Sqrt(Episodes * Chance * (1 - Chance) / 4);
        Assert.That(played.Regret("mine"), Is.EqualTo(1 + (Episodes * Chance)).Within(4 * error));
    }
}
