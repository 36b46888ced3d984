using Ostwald.Contracts.Findings;

namespace Ostwald.Plants.Methodologies;

/// <summary>What to do about each finding, by its code. A cross-check keeps its remedy in its own file.</summary>
public static class Remedies
{
    private const string Nothing = "Nothing needs doing.";
    private const string CheckHours = "Compare these hours with the plant's log.";

    private static readonly Dictionary<string, string> ByCode = new()
    {
        // History and the envelope.
        ["abnormal-campaign"] = "Record the approved deviation under 'records', or remove 'abnormal'.",
        ["unusual-campaign-length"] = "Check its dates and its acid. If it was abnormal, mark it so.",
        ["limit-missing"] = "Upload the historic campaigns, or give 'declaredLimits' with their 'source'.",
        ["limit-declared"] = "Keep the source at hand for the verifier.",
        ["limit-outside-specification"] = "Check the history's units and the 'specification'.",

        // The baseline.
        ["no-valid-baseline"] = "List a baseline campaign and upload its readings, or repeat an invalid one.",
        ["baseline-invalid"] = "Check the units of the process channels. If they are right, repeat the baseline.",
        ["baseline-near-limit"] = "Bring the plant back inside the envelope.",
        ["baseline-not-representative"] =
            "Repeat the baseline and mark this one 'rejected', or explain the difference.",
        ["baseline-not-whole-campaign"] = "Set its start and end to the changes of gauze.",
        ["baseline-rejected"] = "Keep the reason at hand for the verifier.",
        ["baseline-acid-too-low"] = "Check the acid and ammonia meters for these hours, and correct the wrong one.",
        ["baseline-hours-dropped"] = "Upload the missing process values for these hours.",
        ["empty-baseline-sample"] = "Check the baseline's first hours, and the envelope's limits.",
        ["before-first-stated-factor"] = "Add the factor that held then to 'statedBaseline', if there was one.",
        ["uncertainty-missing"] = "Set 'uncertaintyPercent', or record an uncertainty budget in qa.json.",

        // Gauzes.
        ["gauze-justified"] = "Give the verifier the evidence for the justification.",
        ["baseline-gauze-changed"] = "Check the compositions. If they are right, give the gauze a 'justification'.",
        ["project-gauze-changed"] = "Check the compositions. To lift the ceiling, run a baseline with this gauze.",

        // Hours and production.
        ["no-operating-hours"] = "Upload its readings, and check its dates and 'operatingTemperatureC'.",
        ["impossible-stop"] = "Add the logger's value for no reading to 'sentinels', or give the channel a 'min'.",
        ["empty-sample"] = "Check the columns, units, 'min' and 'max' of the n2o and flow channels.",
        ["no-acid"] = "Upload the production log, or map the acid channel.",
        ["production-missing"] = "Upload the production of these days.",
        ["production-without-operation"] = "Upload the readings of these days, or correct the log's dates.",
        ["acid-from-ammonia"] = "Upload a production log, or give 'ammoniaBalance' a 'justification'.",
        ["project-acid-too-high"] = "Check the acid and ammonia meters for these hours, and correct the wrong one.",
        ["negative-values"] = "Add the logger's value for no reading to 'sentinels', or give the channel a 'min'.",
        ["strength-assumed"] = "If the tonnes are of weak acid, add 'concentrationPercent' and upload the log again.",
        ["file-misread"] = "Set what the reader asks for, and run 'ostwald reread'. Or withdraw the file, and mend it.",
        ["constant-signal"] = "Map the channel to the analyser's column.",
        ["frozen-signal"] = "Check the analyser and the logger, and invalidate the readings that were not measured.",
        ["downtime-substituted"] = "Upload the readings, if they exist.",
        ["downtime-unsubstituted"] = "Upload the readings of a certified backup or a reference method, if any exist.",
        ["stand-in-readings"] = Nothing,
        ["backup-not-usable"] = "Record the backup analyser's certification and its tests.",

        // Crediting.
        ["no-project-campaign"] = "Start a project campaign when the catalyst is in.",
        ["outliers-hide-emissions"] = $"{CheckHours} If abatement failed, tell the verifier.",
        ["envelope-hides-emissions"] = $"{CheckHours} If abatement failed, tell the verifier.",
        ["downtime-hides-emissions"] = "Upload the missing readings, or show the verifier that abatement worked.",
        ["outside-crediting-period"] = "Check 'creditingStart' and 'creditingEnd'.",
        ["capacity-reached"] = "Check 'designCapacityTonnesPerYear'.",
        ["regulation-applied"] = "Check the limit's value and date under 'regulations'.",
        ["negative-reduction"] = "Check the catalyst, and that this is a project campaign.",
        ["negative-emissions"] = "Check the analyser's zero and the calibration function's intercept.",
        ["uncertainty-favours-project"] = "Tell the verifier, or use alberta-2009.",

        // Records.
        ["applicability-unproven"] = "Add an 'applicability' record with its evidence for each condition.",
        ["applicability-not-met"] = "Record new evidence if the condition is met, or seek an approved deviation.",
        ["baseline-scenario-missing"] = "Add a 'baselineScenario' record.",
        ["not-additional"] = "Claim nothing, unless a new assessment concludes otherwise.",
        ["reassessment-due"] = "Assess them again, and add a 'baselineScenario' record.",
        ["deviation-approved"] = "Keep the approval at hand for the verifier.",
        ["deviation-not-approved"] = "Record the deviation again with its 'approval'.",

        // Analysers.
        ["analyser-design-limit"] = "Check the analyser's figures and their unit, or replace it.",
        ["analyser-not-certified"] = "Record its certification tests, or its 'certified' date.",
        ["qal1-missing"] = "Record the certificate in the analyser's 'qal1'.",
        ["analyser-out-of-control"] = "Mend the analyser, and record a check that passes.",
        ["drift-corrective-action"] = "Find the cause of the drift, and log what was done.",
        ["drift-not-adjusted"] = "Record the 'asLeft' values.",
        ["audits-too-close"] = "Leave a month between audits.",
        ["audit-at-low-production"] = "Repeat the audit at normal production.",
        ["low-availability"] = "Find the cause of the outages, or certify a backup analyser.",
        ["outside-calibration-range"] = "Arrange a QAL2 that covers the present readings.",
        ["qa-test-missed"] = "Record the tests if they were made. Otherwise tell the verifier.",
        ["qa-test-overdue"] = "Make the test, and record it with its 'errorPercent'.",
        ["late-test-corrected"] = Nothing,
        ["late-test-error-understated"] = "Correct the test's 'errorPercent'.",
        ["test-failed"] = "Mend the analyser, and repeat the test.",
        ["test-without-full-scale"] = "State 'fullScale' for the analyser or for the test.",
        ["rata-run-not-outlier"] = "Use the run, or record why it was rejected.",
        ["qal2-pairs-timing"] = "Ask the laboratory to explain the times, or to repeat the test.",

        // Annual emissions.
        ["annual-undefined"] = "Upload the year's readings, and check the n2o and flow channels.",
        ["annual-not-operating"] = "If the plant ran, check the campaigns' dates and 'operatingTemperatureC'.",
        ["annual-flow-substituted"] = "Upload the flow, or the air and oxygen, of these hours.",
        ["annual-long-outage"] = "Tell the competent authority what happened, and what was done about it.",
        ["annual-flow-measured"] = "Record the authority's approval in 'permit.measuredFlowApproval'.",
    };

    /// <summary>Under version 1 of the rules, a finding has no remedy.</summary>
    public static Finding WithRemedy(this Finding finding, Methodology methodology) =>
        methodology.HasCrossChecks ? finding with { Remedy = ByCode.GetValueOrDefault(finding.Code) } : finding;
}
