using Ostwald.Contracts.Results;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Explaining;

/// <summary>A running total, in steps that each name their rule.</summary>
internal sealed class Bridge(Methodology methodology)
{
    public List<BridgeStep> Steps { get; } = [];

    private double Total => Steps.Count == 0 ? 0 : Steps[^1].Total;

    /// <summary>A step that leads to <paramref name="total"/>.</summary>
    public void To(double total, string rule, Topic topic, string description) =>
        By(total - Total, rule, topic, description);

    /// <summary>A step that adds <paramref name="change"/>.</summary>
    public void By(double change, string rule, Topic topic, string description) =>
        By(change, rule, methodology.Cite(topic), description);

    /// <summary>A step of another bridge, as one that adds <paramref name="change"/> to this.</summary>
    public void Borrow(BridgeStep step, double change, string ruleGroup, string subject)
    {
        var description = $"{subject}: {char.ToLowerInvariant(step.Description[0])}{step.Description[1..]}";
        By(change, $"{ruleGroup}.{step.Rule}", step.Clause, description);
    }

    private void By(double change, string rule, string clause, string description) =>
        Steps.Add(new BridgeStep(rule, description, Zero.Unsigned(change), Total + change, clause));
}
