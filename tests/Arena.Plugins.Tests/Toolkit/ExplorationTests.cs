using Arena.Toolkit;

namespace Arena.Plugins.Tests.Toolkit;

public sealed class ExplorationTests
{
    private const int Draws = 100_000;

    [Test]
    public void A_step_of_episode_h_explores_with_probability_epsilon_times_decay_to_the_h()
    {
        var exploration = new Exploration(new() { Epsilon = 0.4, Decay = 0.5 }, new(1));
        for (var episode = 0; episode < 4; episode++)
        {
            exploration.BeginEpisode(episode);
            var explored = Enumerable.Range(0, Draws).Count(_ => exploration.ExploresNow());
            AssertFrequency(explored, 0.4 * Math.Pow(0.5, episode));
        }
    }

    [Test]
    public void A_drawn_gain_is_uniform_over_no_input_and_each_input()
    {
        var problem = new PositiveProblem(SparseMatrix.Identity(2), [0, 2], [1, 1], [0, 0]);
        var random = new RandomSource(1);
        var gain = new int[2];
        var counts = new int[3];
        for (var draw = 0; draw < Draws; draw++)
        {
            Exploration.DrawGain(problem, random, gain);
            counts[gain[1]]++;
        }

        Assert.That(gain[0], Is.Zero);
        Array.ForEach(counts, count => AssertFrequency(count, 1 / 3.0));
    }

    [TestCase(-0.1, 1, "options.Epsilon")]
    [TestCase(double.NaN, 1, "options.Epsilon")]
    [TestCase(0.1, 1.1, "options.Decay")]
    public void A_schedule_that_is_no_probability_is_refused(double epsilon, double decay, string name) =>
        Assert.That(() => new Exploration(new() { Epsilon = epsilon, Decay = decay }, new(1)), Refuses.Argument(name));

    private static void AssertFrequency(int count, double probability)
    {
        var standardError = Math.Sqrt(probability * (1 - probability) / Draws);
        Assert.That((double)count / Draws, Is.EqualTo(probability).Within(4 * standardError));
    }
}
