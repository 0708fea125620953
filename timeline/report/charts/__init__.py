"""Each chart as a plain dict in Plotly's schema. Importing and validating through Plotly would cost seconds."""
