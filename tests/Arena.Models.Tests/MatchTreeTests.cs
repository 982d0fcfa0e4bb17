using Arena.Formats;

namespace Arena.Models.Tests;

public sealed class MatchTreeTests
{
    [Test]
    public void It_finds_in_order_just_the_items_whose_requirements_all_hold()
    {
        var random = new RandomSource(1);
        Requirement Draw() => new(random.Next(3), Mask: 3, (ulong)random.Next(3), IsEqual: random.Next(2) == 0);
        T[] Many<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];
        for (var count = 0; count < 60; count++)
        {
            var items = Many(count, () => Many(random.Next(4), Draw));
            var state = Many(3, () => (ulong)random.Next(16));
            var expected = Enumerable.Range(0, count).Where(item => items[item].All(one => one.IsMetBy(state)));
            Assert.That(new MatchTree(items).Matches(state), Is.EqualTo(expected));
        }
    }
}
