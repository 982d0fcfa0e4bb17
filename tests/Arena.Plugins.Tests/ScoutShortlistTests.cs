using Arena.Agents.Scout;

namespace Arena.Plugins.Tests;

public sealed class ScoutShortlistTests
{
    /// <summary>With n states of m inputs each, z has n (m + 2) + 1 entries.</summary>
    [TestCase(20, 2, 81)]
    [TestCase(1, 500, 503)]
    [TestCase(200, 2, 152)]
    [TestCase(2000, 2, 152)]
    public void A_row_lists_all_of_a_small_plant_and_no_more_of_a_huge_one_than_of_a_large_one(
        int states, int inputs, int length) =>
        Assert.That(new Shortlist(0, Prior(states, inputs)).Entries.Length, Is.EqualTo(length));

    [TestCase(0)]
    [TestCase(150)]
    [TestCase(199)]
    public void It_starts_with_the_rows_own_state_and_the_constant_and_no_entry_twice(int state)
    {
        var shortlist = new Shortlist(state, Prior(200, 2));
        Assert.That((shortlist.Entries[shortlist.OwnSlot], shortlist.Entries[^1]), Is.EqualTo((state, 800)));
        Assert.That(shortlist.Entries.ToArray(), Is.Unique);
    }

    [Test]
    public void An_entry_that_is_replaced_has_no_slot()
    {
        var shortlist = new Shortlist(0, Prior(200, 2));
        shortlist.Replace(slot: 7, entry: 500);
        Assert.That(new[] { shortlist.SlotOf(7), shortlist.SlotOf(500) }, Is.EqualTo(new int?[] { null, 7 }));
    }

    private static EntryPrior Prior(int states, int inputs)
    {
        var problem = new PositiveProblem(
            SparseMatrix.Identity(states),
            [.. Enumerable.Repeat(inputs, states)],
            [.. Enumerable.Repeat(1.0, states)],
            new double[states * inputs]);
        return new(problem, new Layout(problem), isSparse: true);
    }
}
