using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Results;

namespace Ostwald.Crediting.Baseline;

/// <summary>UNC: the plant's stated uncertainty, or else that of its latest uncertainty budget.</summary>
public static class PlantUncertainty
{
    /// <summary>Null with neither. A budget of 100% or more is no use, since it would leave no baseline.</summary>
    public static Uncertainty? Of(Plant plant, QualityAssessment quality)
    {
        if (plant.UncertaintyPercent is { } statedPercent)
        {
            return new Uncertainty(statedPercent, plant.UncertaintyKind);
        }

        if (quality.Uncertainty is not { } budget)
        {
            return null;
        }

        var isExpanded = plant.UncertaintyKind == UncertaintyKind.Expanded;
        var percent = isExpanded ? budget.ExpandedPercent : budget.CombinedPercent;
        return percent < 100 ? new Uncertainty(percent, plant.UncertaintyKind, budget.Test) : null;
    }
}
