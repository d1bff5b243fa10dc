"""What an ETABS job holds, set side by side for the sheet analysis/reconciliation. The limits are in the sheet."""
