export const Picture = () => "A kite";
