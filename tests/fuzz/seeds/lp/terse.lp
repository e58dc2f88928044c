min
2x+3y
st
x+y>=1
end
