// A babbitted pad with a chamfered leading edge and a cooling channel, in millimetres.
// Mesh it with: gmsh -2 cooled-pad.geo
length = 80; inlet = 0.054; outlet = 0.030;
babbitt = 2; back = 22; collar = 30; chamfer = 4;
size = 5;

// The film, which begins where the chamfer ends.
Point(1) = {0, 0, 0}; Point(2) = {length, 0, 0}; Point(3) = {length, outlet, 0}; Point(4) = {0, inlet, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 31 Using Progression 1.07;
Transfinite Curve{2, 4} = 9 Using Bump 0.25;
Transfinite Surface{1};
Recombine Surface{1};

// The babbitt, and the steel behind it. The chamfer cuts through both.
Point(5) = {length, babbitt, 0, size / 2}; Point(6) = {-babbitt, babbitt, 0, size / 4};
Line(5) = {3, 5}; Line(6) = {5, 6}; Line(7) = {6, 4};
Curve Loop(2) = {3, 5, 6, 7}; Plane Surface(2) = {2};
Point(7) = {length, back, 0, size}; Point(8) = {-chamfer, back, 0, size}; Point(9) = {-chamfer, chamfer, 0, size / 2};
Line(8) = {5, 7}; Line(9) = {7, 8}; Line(10) = {8, 9}; Line(11) = {9, 6};

// The channel lies under the hottest part of the face.
x = 64; y = 10; r = 4;
Point(10) = {x, y, 0}; Point(11) = {x + r, y, 0, r / 2}; Point(12) = {x - r, y, 0, r / 2};
Circle(12) = {11, 10, 12}; Circle(13) = {12, 10, 11};
Curve Loop(3) = {-6, 8, 9, 10, 11}; Curve Loop(4) = {12, 13}; Plane Surface(3) = {3, 4};

Point(13) = {0, -collar, 0, 2 * size}; Point(14) = {length, -collar, 0, 2 * size};
Line(14) = {1, 13}; Line(15) = {13, 14}; Line(16) = {14, 2};
Curve Loop(5) = {14, 15, 16, -1}; Plane Surface(4) = {5};

Physical Surface("film") = {1};
Physical Surface("babbitt") = {2};
Physical Surface("pad") = {3};
Physical Surface("collar") = {4};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("channel") = {12, 13};

Mesh.ElementOrder = 2;  // so that the channel is round
